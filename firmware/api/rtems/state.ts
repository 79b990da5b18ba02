/** What the Clock Manager and the Timer Manager share. */
import { perBoot } from '../../kernel/boot.ts';
import type { Job, Worker } from '../../kernel/tasks/worker.ts';
import { deliverOverdue } from '../../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../../kernel/timers/owned-timer.ts';

/** A timer is also the job that it gives the server. */
export interface Timer extends OwnedTimer, Job {
  id: number;
  /** Its RTEMS name. `name` is the same as text. */
  key: number;
  kind?: number;
  /** 0 for a time of day. */
  ticks?: number;
  /** Uptimes. */
  began?: number;
  ended?: number;
}

interface State {
  /** By id. */
  timers: Timer[];
  count: number;
  server?: Worker;
  /** Runs what the server has queued. It comes with the server, so that a program without one carries no such code. */
  serve?: (server: Worker) => void;
  /** Unset until the clock is set. A second begins on a whole microsecond: this is how long before that its first tick truly began. */
  lead?: number;
}

export const state = /*#__PURE__*/ perBoot((): State => ({ timers: [], count: 0 }));

/** Does what RTEMS would have done while the calling task was busy: timers expire, and the server runs their routines. */
export function catchUp(): void {
  const own = state();
  deliverOverdue();
  if (own.serve) own.serve(own.server!);
}
