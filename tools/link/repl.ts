import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../errors.ts';
import { splitLines } from './lines.ts';
import type { Link } from './link.ts';
import { quietly } from './statements.ts';

const CONTROL_C = '\x03';
const GREETING_ATTEMPTS = 3;
/** A board sets its UART up again as it restarts, and may miss a character meanwhile. */
const RESTART_SETTLE_MS = 250;

export interface Patience {
  /** For each attempt to get a first answer. */
  readonly greetingMs: number;
  /** For any later answer. Erasing and compacting flash can take many seconds. */
  readonly answerMs: number;
}

export const DEFAULT_PATIENCE: Patience = { greetingMs: 3000, answerMs: 60_000 };

class NoAnswerError extends UserError {}

type Answer = { value: unknown; error?: undefined } | { error: string };

/** Questions and answers over Espruino's REPL, while the application may be printing too. */
export class Repl {
  readonly link: Link;
  private readonly patience: Patience;
  private readonly lineListeners = new Set<(line: string) => void>();
  /** Starts every answer, so that neither the application's output nor a late answer can be taken for one. */
  private readonly tag = `~${randomBytes(4).toString('hex')}`;
  private questions = 0;

  constructor(link: Link, patience: Patience = DEFAULT_PATIENCE) {
    this.link = link;
    this.patience = patience;
    link.onData(splitLines((line) => this.lineListeners.forEach((listener) => listener(line))));
  }

  /** Each line that the board prints of its own accord. Returns a function that removes the listener. */
  onOutput(listener: (line: string) => void): () => void {
    return this.onLine((line) => {
      const [output] = line.split(this.tag);
      if (output !== '') listener(output);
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
    const awaited = new Promise<string>((resolve, reject) => {
      const limit = setTimeout(
        () => reject(new NoAnswerError(`The board on ${this.link.port} stopped answering.`)),
        limitMs,
      );
      const stopListening = this.onLine((line) => isAwaited(line) && resolve(line));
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

  /** Gets the board's attention. If it has none to give, Ctrl-C breaks a busy loop or clears a half-typed line. */
  async greet(): Promise<void> {
    for (let attempt = 0; attempt < GREETING_ATTEMPTS; attempt++) {
      if (attempt > 0) await this.link.write(CONTROL_C).then(() => delay(RESTART_SETTLE_MS));
      try {
        return void (await this.ask((print) => print('""'), this.patience.greetingMs));
      } catch (error) {
        if (!(error instanceof NoAnswerError)) throw error;
      }
    }
    throw new NoAnswerError(
      `No answer from ${this.link.port}. Check that it is an Espruino board, with its console on this port.`,
    );
  }

  /** Runs `reset()` or `load()`. Espruino defers those, so the next question must wait until it is under way. */
  async restart(statement: string): Promise<void> {
    await this.ask((print) => `E.on("kill",function(){${print('""')}});${statement}`, this.patience.answerMs);
    await delay(RESTART_SETTLE_MS);
  }

  private onLine(listener: (line: string) => void): () => void {
    this.lineListeners.add(listener);
    return () => void this.lineListeners.delete(listener);
  }

  private async ask(question: (print: (expression: string) => string) => string, limitMs: number): Promise<string> {
    const serial = `${this.questions++}:`;
    // The marker is sent in two halves, so that an echo of the question does not hold it.
    const print = (expression: string): string => `print("${this.tag}"+"${serial}"+${expression})`;
    const marker = this.tag + serial;
    const line = await this.runUntil(question(print), (text) => text.includes(marker), limitMs);
    return line.slice(line.indexOf(marker) + marker.length);
  }
}
