import { setImmediate } from 'node:timers';
import { edgeClock } from '../edge-clock.ts';
import type { Hal, Health } from '../hal.ts';
import { manualClock } from '../manual-clock.ts';
import { ErrorOutlet } from './error-outlet.ts';
import { VirtualBoard } from './virtual-board.ts';
import { VirtualSignal } from './virtual-signal.ts';
import type { MockSignal } from './virtual-signal.ts';

export interface MockHalOptions {
  /** The tick source to stand in for. The default is `tickless`. */
  source?: 'tickless' | 'manual' | 'pin' | 'nativeTimer';
  /** The rate of a `pin` source. The default is 32,768. */
  hz?: number;
  /** Told when a `pin` source loses its signal, and when that returns. */
  onHealth?: (health: Health) => void;
  /** The time of day at the start. The default is 2026-01-01T00:00:00Z. */
  wallClock?: Date;
  /** How much faster than true time the board's own clock runs. */
  clockErrorPpm?: number;
  /** Makes `advance` and `advanceAsync` throw what a callback or task throws. By default it is only printed. */
  rethrow?: boolean;
}

/** Times are true microseconds. */
export interface MockHal extends Hal {
  /** Lets time pass, and runs each callback at its own deadline. Tasks wait for the caller to yield. */
  advance(duration: number): void;
  /** As `advance`, and tasks run too, each at the time at which it was woken. */
  advanceAsync(duration: number): Promise<void>;
  /** Lets time pass as busy code would: nothing runs, unless the source is `nativeTimer`. */
  stall(duration: number): void;
  /** Steps the wall clock, as `setTime` does on a board. */
  setWallClock(date: Date): void;
  /** A square wave in true time, to give `discipline` as its `pin`. */
  createSignal(hz: number): MockSignal;
  /** The square wave that a `pin` source counts. */
  readonly signal: MockSignal;
  /** How often the alarm has come. */
  readonly wakeUps: number;
}

/** High, so that a test can read many timers' state without moving time. */
const BUSY_AFTER = 100_000;
/** Turns of the event loop at one instant after which the program is taken to be stuck. */
const RUNAWAY_ALARMS = 20_000;
const RUNAWAY_JOBS = 1_000_000;

export const DEFAULT_WALL_CLOCK = Date.UTC(2026, 0, 1) * 1000;

export function microsecondsOf(date: Date): number {
  const millis = date instanceof Date ? date.getTime() : NaN;
  if (Number.isNaN(millis)) throw new Error(`tickwork: invalid date: ${date}`);
  return millis * 1000;
}

function createSource(board: VirtualBoard, signal: VirtualSignal, options: MockHalOptions): Hal {
  switch (options.source ?? 'tickless') {
    case 'tickless':
      return board.source(false);
    case 'nativeTimer':
      return board.source(true);
    case 'manual':
      return manualClock(board.source(false));
    case 'pin':
      return edgeClock(board.source(false), signal.counter(), options.hz ?? 32768, options.onHealth);
    default:
      throw new Error(`tickwork: invalid source: ${options.source}`);
  }
}

/** Returns a function to call on each turn, which throws after `limit` of them at one instant. */
function runawayGuard(board: VirtualBoard, limit: number): () => void {
  let time = -1;
  let turns = 0;
  return () => {
    turns = time === board.time ? turns + 1 : 0;
    time = board.time;
    if (turns > limit)
      throw new Error('tickwork: runaway: the program keeps itself busy with zero delays, so time cannot pass');
  };
}

/** A HAL in virtual time, for tests on the host. */
export function createMockHal(options: MockHalOptions = {}): MockHal {
  let advancing = false;
  let draining = false;
  const errors = new ErrorOutlet(options.rethrow ?? false, () => advancing);
  const board = new VirtualBoard({
    wallClock: options.wallClock === undefined ? DEFAULT_WALL_CLOCK : microsecondsOf(options.wallClock),
    clockErrorPpm: options.clockErrorPpm ?? 0,
    busyAfter: BUSY_AFTER,
    report: (error, name) => errors.report(error, name),
    onDefer: drainJobs,
  });
  const signal = new VirtualSignal(board, options.hz ?? 32768);

  /** Outside `advanceAsync`, tasks that are ready run when the test yields, so awaiting one cannot hang. */
  function drainJobs(): void {
    if (draining || advancing) return;
    draining = true;
    setImmediate(() => {
      draining = false;
      if (!advancing && board.runJob()) drainJobs();
    });
  }

  function boardTime(duration: number): number {
    if (typeof duration !== 'number' || !(duration >= 0 && duration < Infinity)) {
      throw new Error(`tickwork: invalid duration: ${duration}`);
    }
    return duration * board.rate;
  }

  function advance(duration: number): void {
    const end = board.time + boardTime(duration);
    const countAlarm = runawayGuard(board, RUNAWAY_ALARMS);
    errors.throwHeld();
    while (board.step(end)) {
      errors.throwHeld();
      countAlarm();
    }
    board.time = Math.max(board.time, end);
  }

  async function advanceAsync(duration: number): Promise<void> {
    const end = board.time + boardTime(duration);
    const countAlarm = runawayGuard(board, RUNAWAY_ALARMS);
    const countJob = runawayGuard(board, RUNAWAY_JOBS);
    advancing = true;
    try {
      for (;;) {
        await new Promise((resolve) => setImmediate(resolve));
        errors.throwHeld();
        // As on a board, expiries that are due go before tasks, and time passes only when neither is left.
        const expired = board.step(Math.min(board.time, end));
        if (expired) countAlarm();
        if (board.runJob()) countJob();
        else if (!expired && !board.step(end)) break;
      }
    } finally {
      advancing = false;
    }
    board.time = Math.max(board.time, end);
  }

  return {
    ...createSource(board, signal, options),
    advance,
    advanceAsync,
    stall: (duration) => board.stall(boardTime(duration)),
    setWallClock: (date) => board.setWallClock(microsecondsOf(date)),
    createSignal: (hz) => new VirtualSignal(board, hz),
    signal,
    get wakeUps(): number {
      return board.wakeUps;
    },
  };
}
