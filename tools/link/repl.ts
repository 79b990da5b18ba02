import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { failureIn, isBreakOff, separateFrame, splitLines } from './lines.ts';
import type { Link } from './link.ts';
import { quietly } from './statements.ts';

const CONTROL_C = '\x03';
/** A program can hide Espruino's functions behind globals of its own. */
const UNHIDE_RESTARTS = 'delete global.reset;delete global.load;';
const ONLY_PROMPTS = /^>*$/;
/** A board sets its UART up again as it restarts, and may miss a character meanwhile. */
const RESTART_SETTLE_MS = 250;

export interface Patience {
  /** For each attempt to get a first answer. */
  readonly greetingMs: number;
  /** For any later answer. Erasing and compacting flash can take many seconds. */
  readonly answerMs: number;
  /** For a program to return from its start-up. */
  readonly startUpMs: number;
  /** How long a program that has started must go on answering. */
  readonly probationMs: number;
}

const DEFAULT_PATIENCE: Patience = { greetingMs: 3000, answerMs: 60_000, startUpMs: 30_000, probationMs: 1000 };

/** The link is open, but the board says nothing in reply. */
export class NoAnswerError extends UserError {}

/** The board dropped the question half-way, which it does when its RAM is full. */
class BrokenOffError extends NoAnswerError {}

/** Gives the statement that prints an expression as the answer. */
type Printer = (expression: string) => string;

type Answer = { value: unknown; error?: undefined } | { error: string };

/** Questions and answers over Espruino's REPL, while the application may be printing too. */
export class Repl {
  readonly link: Link;
  readonly patience: Patience;
  private readonly lineListeners = new Set<(line: string) => void>();
  /** Starts every answer, so that neither the application's output nor a late answer can be taken for one. */
  private readonly tag = `~${randomBytes(4).toString('hex')}`;
  private questions = 0;

  constructor(link: Link, patience: Partial<Patience> = {}) {
    this.link = link;
    this.patience = { ...DEFAULT_PATIENCE, ...patience };
    const deliver = (line: string): void => this.lineListeners.forEach((listener) => listener(line));
    link.onData(splitLines((line) => separateFrame(line).forEach(deliver)));
  }

  /** Each line that the board prints of its own accord. Returns a function that removes the listener. */
  onOutput(listener: (line: string) => void): () => void {
    return this.onLine((line) => {
      const [output, answer] = line.split(this.tag);
      if (answer === undefined || !ONLY_PROMPTS.test(output)) listener(output);
    });
  }

  /** The value of an expression, by way of JSON. The expression is code: quote users' text with `JSON.stringify`. */
  async evaluate<Value>(expression: string, limitMs = this.patience.answerMs): Promise<Value> {
    const json = await this.ask(
      (print) =>
        `try{${print(`JSON.stringify({value:(${expression})})`)}}catch(e){${print('JSON.stringify({error:""+e})')}}`,
      limitMs,
    );
    const answer = this.parse<Answer>(json);
    if (answer.error !== undefined) throw new UserError(`The board reported ${answer.error}`);
    return answer.value as Value;
  }

  /** Types statements and does not wait. An exception appears in the board's output. */
  run(statements: string): Promise<void> {
    return this.link.write(quietly(statements));
  }

  /** Types statements, and resolves to the first line after that which `isAwaited` accepts. */
  async runUntil(statements: string, isAwaited: (line: string) => boolean, limitMs: number): Promise<string> {
    let stopWaiting = (): void => undefined;
    let failure: string | undefined;
    const awaited = new Promise<string>((resolve, reject) => {
      const giveUp = (): void => reject(this.noAnswerError(failure));
      let limit = setTimeout(giveUp, limitMs);
      const stopListening = this.onLine((line) => {
        failure ??= failureIn(line);
        if (isAwaited(line)) resolve(line);
        else if (isBreakOff(line) && limitMs > this.patience.greetingMs) {
          // The question may have been dropped, so a long wait is cut short.
          clearTimeout(limit);
          limit = setTimeout(giveUp, this.patience.greetingMs);
        }
      });
      stopWaiting = (): void => {
        clearTimeout(limit);
        stopListening();
      };
    });
    return Promise.race([awaited, this.run(statements).then(() => this.link.lost)]).finally(stopWaiting);
  }

  /** The value of JSON that the board has printed. */
  parse<Value>(json: string): Value {
    try {
      return JSON.parse(json) as Value;
    } catch {
      throw new UserError(`The answer from ${this.link.port} was garbled.`);
    }
  }

  /** Whether the board gets through all that it has been sent, and answers, within the limit. */
  async answersWithin(limitMs: number): Promise<boolean> {
    try {
      await this.ask((print) => print('""'), limitMs);
      return true;
    } catch (error) {
      if (error instanceof NoAnswerError) return false;
      throw error;
    }
  }

  /** Types Ctrl-C, which breaks a busy loop or clears a half-typed line, and says whether the board then answers. */
  async interrupt(): Promise<boolean> {
    // Not waited for, because a board that is stuck may take no input. A failed write shows as a lost link.
    this.link.write(CONTROL_C).catch(() => undefined);
    await delay(RESTART_SETTLE_MS);
    return this.answersWithin(this.patience.greetingMs);
  }

  /** Gets the board's attention, with Ctrl-C if it has none to give. */
  async greet(): Promise<void> {
    if ((await this.answersWithin(this.patience.greetingMs)) || (await this.interrupt()) || (await this.interrupt()))
      return;
    throw new NoAnswerError(
      `No answer from ${this.link.port}. Check that it is an Espruino board, with its console on this port.`,
    );
  }

  /** Runs `reset()` or `load()`. Espruino defers those, so the next question must wait until it is under way. */
  async restart(statement: string): Promise<void> {
    const question = (print: Printer): string =>
      `E.on("kill",function(){${print('""')}});${UNHIDE_RESTARTS}${statement}`;
    await this.despiteFullRam(() => this.ask(question, this.patience.answerMs));
    await delay(RESTART_SETTLE_MS);
  }

  /** If the running program has left no RAM for `step`, this stops it with the shortest of statements, and tries again. */
  async despiteFullRam<Result>(step: () => Promise<Result>): Promise<Result> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof BrokenOffError)) throw error;
      await this.run(`${UNHIDE_RESTARTS}reset()`);
      await delay(RESTART_SETTLE_MS);
      await this.greet();
      return step();
    }
  }

  /** A board that runs out of memory drops the question, so what it printed instead is the cause. */
  private noAnswerError(failure: string | undefined): NoAnswerError {
    const cause = failure === undefined ? '' : `, after it reported: ${failure}`;
    const Failure = failure !== undefined && isBreakOff(failure) ? BrokenOffError : NoAnswerError;
    return new Failure(`The board on ${this.link.port} stopped answering${cause}.`);
  }

  private onLine(listener: (line: string) => void): () => void {
    this.lineListeners.add(listener);
    return () => void this.lineListeners.delete(listener);
  }

  private async ask(question: (print: Printer) => string, limitMs: number): Promise<string> {
    const serial = `${this.questions++}:`;
    // The marker is sent in two halves, so that an echo of the question does not hold it. Programs replace
    // `print` and `console.log` at times, and the debugger, which the first Ctrl-C starts, would answer `print`.
    const print: Printer = (expression) => `console.info("${this.tag}"+"${serial}"+${expression})`;
    const marker = this.tag + serial;
    const line = await this.runUntil(question(print), (text) => text.includes(marker), limitMs);
    return line.slice(line.indexOf(marker) + marker.length);
  }
}
