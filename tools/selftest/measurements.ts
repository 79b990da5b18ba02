/** What the board measures for each check. It does not judge: the host does. Times are microseconds. */
export interface Measurements {
  /** Timers by the order of starting, with bounds on each deadline, and their indexes by the order of expiry. */
  order: { timers: { earliest: number; latest: number; cancelled: boolean }[]; fired: number[] };
  /** How late each delay ended, by the board's own clock. */
  delays: number[];
  /** For one second of a 60 Hz timer: how far its deadline moved, and how long the calls took to come. */
  period: { advance: number; elapsed: number };
  /** How late each call of a periodic timer came, while the board was otherwise idle. */
  idle: number[];
  tasks: string[];
  setTime: {
    /** How far the board's clock was asked to step, and how far it went. */
    asked: number;
    stepped: number;
    /** What happened, in order. */
    events: string[];
    /** How late a delay that spanned both steps ended. */
    lateness: number;
    /** How far the clock is from where it would have been. */
    clockError: number;
  };
  /** How late each call came: before a busy loop, and inside it, where `due` calls should have come. */
  nativeTimer: { refusal: string } | { idle: number[]; busy: number[]; due: number };
}

export type CheckName = keyof Measurements;

/** Starts the line on which the board gives a measurement, as JSON. */
export const MEASURED = '@measured ';
