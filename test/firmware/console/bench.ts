import { onTestFinished, vi } from 'vitest';
import type { Row } from '../../../firmware/console/format.ts';
import type { Platform } from '../../../firmware/console/platform.ts';
import { prepare } from '../../../firmware/console/prepare.ts';
import { createReplCommand, createShell, PROMPT } from '../../../firmware/console/shell.ts';
import { boot } from '../../../firmware/kernel/boot.ts';
import type { Hal } from '../../../hal/hal.ts';
import { DEFAULT_WALL_CLOCK } from '../../../hal/mock/mock-hal.ts';
import { type BoardEvent, VirtualBoard } from '../../../hal/mock/virtual-board.ts';

const ANSWER_LIMIT = 120e6;

export interface BenchOptions {
  files?: Record<string, string>;
  /** How long the line takes over a byte. By default it takes no time. */
  millisPerByte?: number;
  /** Added to the tick source. */
  hal?: Partial<Hal>;
}

let current: Bench;

/** The console keeps the first platform that it is given, so there is one, which leads to the running test's bench. */
export const platform: Platform = {
  setTimeout: (job, millis) => current.setTimeout(job, millis),
  process: { memory: () => ({ free: 900, total: 1200 }) },
  require: () => ({ read: (name) => current.files.get(name), write: (name, text) => !!current.files.set(name, text) }),
};

/** A fresh kernel on a virtual board, with both the shell and the REPL's command. */
export class Bench {
  readonly files: Map<string, string>;
  readonly errors: string[] = [];
  readonly writes: { text: string; time: number }[] = [];
  readonly board = new VirtualBoard({
    wallClock: DEFAULT_WALL_CLOCK,
    clockErrorPpm: 0,
    busyAfter: 1e5,
    report: () => undefined,
  });
  readonly receive: (text: string) => void;
  readonly tw: (line?: string) => void;
  private readonly options: BenchOptions;
  private readonly timeouts = new Set<BoardEvent>();
  private unread = '';

  constructor(options: BenchOptions = {}) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    this.options = options;
    this.files = new Map(Object.entries(options.files ?? {}));
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => this.board.wallClock() / 1000);
    onTestFinished(() => clock.mockRestore());
    this.boot();
    prepare(platform);
    const transmit = (text: string): number => {
      this.unread += text;
      this.writes.push({ text, time: this.board.time });
      return text.length * (options.millisPerByte ?? 0);
    };
    this.receive = createShell(transmit, platform);
    this.tw = createReplCommand(transmit, platform);
    this.unread = '';
  }

  boot(): void {
    boot(
      { ...this.board.source(false), ...this.options.hal },
      { onError: (error, name) => this.errors.push(`${name}: ${error}`) },
    );
  }

  setTimeout(job: () => void, millis: number): void {
    const event = this.board.schedule(this.board.time + millis * 1000, () => {
      this.timeouts.delete(event);
      job();
    });
    this.timeouts.add(event);
  }

  /** As an application's bare `clearTimeout()`. */
  clearTimeouts(): void {
    for (const event of this.timeouts) this.board.unschedule(event);
    this.timeouts.clear();
  }

  advance(duration: number): void {
    const end = this.board.time + duration;
    while (this.board.step(end));
    this.board.time = Math.max(this.board.time, end);
  }

  /** Runs until the console has nothing left to do, and returns what it has sent since the last call. */
  settle(): string {
    const limit = this.board.time + ANSWER_LIMIT;
    while (this.timeouts.size) {
      if (this.board.time > limit) throw new Error('The console did not finish.');
      this.board.step(Infinity);
    }
    const text = this.unread;
    this.unread = '';
    return text;
  }

  /** What a terminal gets back from the shell. */
  type(input: string): string {
    this.receive(input);
    return this.settle();
  }

  /** The shell's replies to `input`, without prompts and echoes. */
  replies(input: string): string[] {
    return (PROMPT + this.type(input)).split('\r\n').filter((line) => !line.startsWith(PROMPT));
  }

  text(line?: string): string {
    this.tw(line);
    return this.settle();
  }

  /** The reply's rows, without the closing one. Throws the message of a refusal. */
  rows(line: string): Row[] {
    const rows = this.text(`--json ${line}`)
      .trimEnd()
      .split('\n')
      .map((json) => JSON.parse(json) as Row);
    const last = rows.pop()!;
    if (last.tw !== 'ok') throw new Error(String(last.message));
    return rows;
  }
}
