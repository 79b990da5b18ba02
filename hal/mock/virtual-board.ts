/** A board in virtual time: the clock, alarm and event loop under both the mock HAL and the simulator. */
import { NEVER, ROUND_UP } from '../hal.ts';
import type { Hal } from '../hal.ts';
import { Agenda } from './agenda.ts';
import type { BoardEvent } from './agenda.ts';

export type { BoardEvent };

export interface VirtualBoardOptions {
  /** The wall clock at the start, in microseconds since 1970. */
  wallClock: number;
  /** How much faster than true time the board's clock runs. */
  clockErrorPpm: number;
  /** Clock reads without a return to the event loop after which the program is taken to be in a busy loop. */
  busyAfter: number;
  report: Hal['report'];
  /** Called when a job is deferred. */
  onDefer?: () => void;
  /** Called when a busy loop has let time pass. */
  onBusy?: () => void;
}

/** Time for one turn of a busy loop: about what an empty one takes on an RP2040. */
const BUSY_STEP = 100;

export class VirtualBoard {
  /** The board's clock, in microseconds since power-on. */
  time = 0;
  /** Board microseconds in one true microsecond. */
  readonly rate: number;
  wakeUps = 0;
  /** On the board's clock. */
  alarm = NEVER;

  /** When the running kernel was booted, on the board's clock. */
  origin = 0;

  private wallOffset: number;
  private jobs: (() => void)[] = [];
  private events = new Agenda();
  private readonly hardwareEvents = new Agenda();
  private handlers?: { onAlarm: () => void; onWallClock: (time: number) => void; preempts: boolean };
  private polls = 0;
  private ringing = false;
  private readonly options: VirtualBoardOptions;

  constructor(options: VirtualBoardOptions) {
    if (!(Math.abs(options.clockErrorPpm) <= 5e5))
      throw new Error(`tickwork: invalid clockErrorPpm: ${options.clockErrorPpm}`);
    this.options = options;
    this.rate = 1 + options.clockErrorPpm / 1e6;
    this.wallOffset = options.wallClock;
  }

  /** The clock in whole microseconds, rounded as deadlines are. */
  read(polling?: boolean): number {
    if (polling && ++this.polls > this.options.busyAfter) {
      // Stopping at the alarm lets the loop see an expiry at its exact time.
      this.stall(this.alarm > this.time ? Math.min(BUSY_STEP, this.alarm - this.time) : BUSY_STEP);
      this.options.onBusy?.();
    }
    return Math.floor(this.time + ROUND_UP);
  }

  wallClock(polling?: boolean): number {
    return this.read(polling) + this.wallOffset;
  }

  setWallClock(time: number): void {
    this.wallOffset = time - this.read();
    this.handlers?.onWallClock(time);
  }

  /** Runs `run` from the event loop at `time` on the board's clock. Equal times keep their order. */
  schedule(time: number, run: () => void): BoardEvent {
    return this.events.add(time, run);
  }

  /** As `schedule`, for what the hardware or the outside world does. Busy code does not hold it back. */
  scheduleInHardware(time: number, run: () => void): BoardEvent {
    return this.hardwareEvents.add(time, run);
  }

  unschedule(event: BoardEvent): void {
    this.events.remove(event);
    this.hardwareEvents.remove(event);
  }

  /** Forgets all that the program was waiting for, as a reset does. */
  dropProgram(): void {
    this.stopSource();
    this.events = new Agenda();
    this.polls = 0;
  }

  /** When the alarm or an event is next due, or `NEVER`. */
  nextDue(): number {
    return Math.min(this.alarm, this.hardwareEvents.next, this.events.next);
  }

  /** Moves on to whatever is next due and runs it, unless that is after `limit`. */
  step(limit: number): boolean {
    const due = this.nextDue();
    if (due > Math.floor(limit + ROUND_UP)) return false;
    if (due > this.time) this.time = due;
    this.polls = 0;
    if (due === this.alarm) this.ring();
    else if (due === this.hardwareEvents.next) this.hardwareEvents.runNext();
    else this.events.runNext();
    return true;
  }

  runJob(): boolean {
    const job = this.jobs.shift();
    this.polls = 0;
    job?.();
    return job !== undefined;
  }

  /** Lets time pass under busy code. Only the hardware, and an alarm that pre-empts, go on meanwhile. */
  stall(duration: number): void {
    const end = this.time + duration;
    for (;;) {
      const alarm = this.handlers?.preempts && !this.ringing ? this.alarm : NEVER;
      const due = Math.min(alarm, this.hardwareEvents.next);
      if (due > end || due === NEVER) break;
      this.time = Math.max(this.time, due);
      if (due === alarm) this.preempt();
      else this.hardwareEvents.runNext();
    }
    this.time = Math.max(this.time, end);
  }

  private preempt(): void {
    const rungAt = this.time;
    this.ring();
    // Busy code gets its turn between the passes of a backlog.
    if (this.alarm <= rungAt && this.time === rungAt) this.alarm = rungAt + BUSY_STEP;
  }

  private stopSource(): void {
    this.alarm = NEVER;
    this.jobs = [];
    this.handlers = undefined;
  }

  private ring(): void {
    this.alarm = NEVER;
    this.wakeUps++;
    this.ringing = true;
    try {
      this.handlers?.onAlarm();
    } finally {
      this.ringing = false;
    }
  }

  /** The twin of the tickless source or, if it `preempts`, of the native timer source. */
  source(preempts: boolean): Hal {
    return {
      name: preempts ? 'native timer' : 'tickless',
      preempts,
      start: (onAlarm, onWallClock): void => {
        this.origin = this.read();
        this.handlers = { onAlarm, onWallClock, preempts };
        onWallClock(this.wallClock());
      },
      stop: () => this.stopSource(),
      now: (polling) => this.read(polling) - this.origin,
      setAlarm: (time): void => {
        this.alarm = time < NEVER ? time + this.origin : NEVER;
      },
      defer: (job): void => {
        this.jobs.push(job);
        this.options.onDefer?.();
      },
      wallClock: () => this.wallClock(),
      stepWallClock: (time) => this.setWallClock(time),
      report: this.options.report,
    };
  }
}
