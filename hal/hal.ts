/** An alarm time that never comes. It is a whole number, so that machine code can return it. */
export const NEVER = 9e15;

/**
 * A deadline is its exact time rounded up to a whole microsecond. A remainder of under 1/64 µs is
 * dropped instead: it is the rounding error of a double, as in three periods of 60 Hz.
 */
export const ROUND_UP = 63 / 64;

/** What a tick source says of itself. */
export type Health = 'ok' | 'signal lost';

/**
 * All that the kernel needs from a platform. Times are microseconds.
 *
 * The kernel masks the alarm around its own critical sections, because Espruino cannot hold back
 * interrupting JavaScript. A source that `preempts` has only its own state to protect.
 */
export interface Hal {
  /** The kind of source, as the console shows it. */
  readonly name: string;

  /** Whether `onAlarm` can be called between the statements of other code, and not only from the event loop. */
  readonly preempts?: boolean;

  /**
   * Sets uptime to zero, with no alarm. Before it returns, and again whenever the wall clock is
   * stepped, the source calls `onWallClock` with the present time since 1970.
   */
  start(onAlarm: () => void, onWallClock: (time: number) => void): void;

  /** Releases all that the source holds. Neither handler nor any deferred job is called again. */
  stop(): void;

  /**
   * Uptime. It never goes back, and no wall-clock step moves it. `polling` marks a read that a
   * busy loop may be repeating, which is how a virtual clock knows to let time pass.
   */
  now(polling?: boolean): number;

  /**
   * Asks for one call of `onAlarm` at `time`, in place of any earlier request; `NEVER` asks for
   * none. The call is never made from inside `setAlarm`, even for a time that has passed. It may
   * come early: the kernel then asks again.
   *
   * Where Ctrl-C or a full RAM can break off `onAlarm` before it has asked again, the source must call it once more.
   */
  setAlarm(time: number): void;

  /**
   * Runs `job` from the platform's event loop. Jobs run in order, and each only once every promise
   * reaction that the one before it set off has run. The kernel tells tasks apart by this.
   */
  defer(job: () => void): void;

  /** The platform's wall clock. With it, `at` keeps that clock from lagging behind a date that has come. */
  wallClock?(): number;

  /** Steps the platform's wall clock, and reports the step like any other. */
  stepWallClock(time: number): void;

  /** Shows an error that nothing else has handled. `name` is the timer's or the task's. */
  report(error: unknown, name?: string): void;

  /** Whether `bytes` can be allocated with RAM to spare for running callbacks. Absent means yes. */
  hasRoom?(bytes: number): boolean;

  /** Adds to uptime. Only a source that the application feeds has it. */
  tick?(elapsed: number): void;

  /** Absent on a source that cannot fail. */
  health?(): Health;
}
