/** A board in virtual time: the clock, alarm and event loop under both the mock HAL and the simulator. */
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import { ROUND_UP } from '../queue-format.ts';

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

export interface BoardEvent {
  time: number;
  run: () => void;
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

  private wallOffset: number;
  private origin = 0;
  private jobs: (() => void)[] = [];
  /** Latest first, so that the next is popped. */
  private readonly events: BoardEvent[] = [];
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
    const event = { time, run };
    let index = this.events.length;
    while (index > 0 && this.events[index - 1].time <= time) index--;
    this.events.splice(index, 0, event);
    return event;
  }

  unschedule(event: BoardEvent): void {
    const index = this.events.lastIndexOf(event);
    if (index >= 0) this.events.splice(index, 1);
  }

  /** When the alarm or an event is next due, or `NEVER`. */
  nextDue(): number {
    return this.events.length ? Math.min(this.alarm, this.events[this.events.length - 1].time) : this.alarm;
  }

  /** Moves on to whatever is next due and runs it, unless that is after `limit`. */
  step(limit: number): boolean {
    const due = this.nextDue();
    if (due > Math.floor(limit + ROUND_UP)) return false;
    if (due > this.time) this.time = due;
    this.polls = 0;
    if (due === this.alarm) this.ring();
    else this.events.pop()?.run();
    return true;
  }

  runJob(): boolean {
    const job = this.jobs.shift();
    this.polls = 0;
    job?.();
    return job !== undefined;
  }

  /** Lets time pass under busy code. Only an alarm that pre-empts can run meanwhile. */
  stall(duration: number): void {
    const end = this.time + duration;
    while (this.handlers?.preempts && !this.ringing && this.alarm <= end) {
      const rungAt = (this.time = Math.max(this.time, this.alarm));
      this.ring();
      // Busy code gets its turn between the passes of a backlog.
      if (this.alarm <= rungAt && this.time === rungAt) this.alarm = rungAt + BUSY_STEP;
    }
    this.time = Math.max(this.time, end);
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
      stop: (): void => {
        this.alarm = NEVER;
        this.jobs = [];
        this.handlers = undefined;
      },
      now: (polling) => this.read(polling) - this.origin,
      setAlarm: (time): void => {
        this.alarm = time < NEVER ? time + this.origin : NEVER;
      },
      defer: (job): void => {
        this.jobs.push(job);
        this.options.onDefer?.();
      },
      stepWallClock: (time) => this.setWallClock(time),
      report: this.options.report,
    };
  }
}
