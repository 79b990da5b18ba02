import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import { type ConsoleServer, serveConsole } from '../../../tools/link/console-server.ts';
import { splitLines } from '../../../tools/link/lines.ts';
import { quietly, SCRIPT_STARTS, scriptInput, type ScriptLocation } from '../../../tools/link/statements.ts';

/** Prints the line after which all output is the program's. */
export const ANNOUNCE = `print("${SCRIPT_STARTS}");`;

const ANSWER = '@answer ';
const SERVING_SLICE_SECONDS = 0.01;

export interface PinChange {
  readonly pin: string;
  readonly isHigh: boolean;
  readonly seconds: number;
}

/** In bytes. */
export interface StackUse {
  readonly deepest: number;
  readonly size: number;
}

/**
 * Real Espruino, running somewhere. Times are seconds. On an emulator they pass only inside the methods that return a
 * promise, whatever the host is doing; on Linux they are the host's.
 */
export abstract class Board {
  /** What the console has printed since `load`, without prompts and empty lines. A test may take lines out. */
  readonly lines: string[] = [];
  private readonly listeners = new Set<(text: string) => void>([splitLines((line) => this.keep(line))]);
  private stopServing?: () => Promise<void>;

  abstract get now(): number;

  /** Types at the console, with one byte in each character. `'\x03'` is Ctrl-C. */
  abstract write(text: string): void;

  /** Storage is kept, and all else is lost. */
  abstract powerCycle(): Promise<void>;

  /** Runs towards a time. It may stop short, and should do so soon after a line is printed. */
  protected abstract step(until: number): Promise<void>;

  /**
   * Saves a program, by a quicker way than the console if there is one. Returns the statements that
   * announce and start it.
   */
  protected abstract save(code: string): Promise<string>;

  protected abstract release(): Promise<void>;

  /** The deepest that the C stack has been since `load` or power-up, where that can be seen. */
  async stack(): Promise<StackUse | undefined> {
    return undefined;
  }

  /** Returns a function that removes the listener. */
  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  async run(seconds: number): Promise<void> {
    await this.runUntil(() => false, seconds);
  }

  /** Returns false if the limit came first. */
  async runUntil(condition: () => boolean, limitSeconds: number): Promise<boolean> {
    const end = this.now + limitSeconds;
    while (!condition()) {
      if (end - this.now < 1e-6) return false;
      await this.step(end);
    }
    return true;
  }

  /** Runs until a line has been printed, and returns its place in `lines`. Fails with the output so far. */
  async waitFor(wanted: string | RegExp, limitSeconds = 30): Promise<number> {
    const find = () =>
      this.lines.findIndex((line) => (typeof wanted === 'string' ? line === wanted : wanted.test(line)));
    if (await this.runUntil(() => find() >= 0, limitSeconds)) return find();
    throw new Error(`No ${wanted} within ${limitSeconds} s. Output:\n${this.lines.join('\n')}`);
  }

  /** The value of an expression, by way of JSON. */
  async ask(expression: string, limitSeconds = 30) {
    this.write(quietly(`print("${ANSWER}"+JSON.stringify(${expression}));`));
    const [line] = this.lines.splice(await this.waitFor(new RegExp(`^${ANSWER}`), limitSeconds), 1);
    const json = line.slice(ANSWER.length);
    return json === 'undefined' ? undefined : JSON.parse(json);
  }

  /** Returns as the program starts. From flash, it is the board's saved program. */
  async load(code: string, from: ScriptLocation = 'flash'): Promise<void> {
    const input = from === 'ram' ? this.inputForRam(code) : quietly(await this.save(code));
    this.write(input);
    this.lines.splice(0, (await this.waitFor(new RegExp(`${SCRIPT_STARTS}$`), 120)) + 1);
  }

  /**
   * Puts the console on a loopback port, for `--port`, and keeps the board running, never ahead of the host's clock.
   * Until the server is closed, the test must not run the board itself.
   */
  async serve(): Promise<ConsoleServer> {
    const server = await serveConsole(this);
    const serving = new AbortController();
    // A crash cuts the connection at once, and is thrown by `close`.
    const running = this.runInRealTime(serving.signal);
    running.catch(() => server.disconnect());
    const close = async (): Promise<void> => {
      if (serving.signal.aborted) return;
      serving.abort();
      await running.finally(() => server.close());
    };
    this.stopServing = close;
    return { ...server, close };
  }

  async close(): Promise<void> {
    try {
      await this.stopServing?.();
    } finally {
      await this.release();
    }
  }

  protected inputForRam(code: string): string {
    return scriptInput(code, 'ram');
  }

  protected deliver(text: string): void {
    for (const listener of this.listeners) listener(text);
  }

  private keep(line: string): void {
    const text = line.replace(/^>+/, '');
    if (text !== '') this.lines.push(text);
  }

  private async runInRealTime(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const dueMs = performance.now() + SERVING_SLICE_SECONDS * 1000;
      await this.run(SERVING_SLICE_SECONDS);
      const spareMs = dueMs - performance.now();
      await (spareMs >= 1 ? delay(spareMs) : nextTurn());
    }
  }
}

/** A board on a model of its chip, which also has pins. They are named as in Espruino, such as `D2` or `B3`. */
export abstract class WiredBoard extends Board {
  /** Every change of an output. A test may take changes out. */
  readonly pinChanges: PinChange[] = [];

  abstract setPin(pin: string, isHigh: boolean): void;

  /** Drives an input with a square wave, in place of any before it. A rate of zero ends the wave. */
  abstract setWave(pin: string, hz: number): void;
}
