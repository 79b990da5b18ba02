import {
  after,
  at,
  boot,
  cancel,
  every,
  isRunning,
  pause,
  remaining,
  restart,
  resume,
  retime,
  uptime,
  us,
} from '../../entries/index.ts';
import type { Timer } from '../../entries/index.ts';
import type { Hal } from '../../hal/hal.ts';
import { PARTS } from './workload.ts';
import type { Subject } from './workload.ts';

/** The part of the mock HAL that a board can have too. */
export interface SteppedHal extends Hal {
  advance(duration: number): void;
  stall(duration: number): void;
}

/** Boots the kernel on `hal`, for the workload to drive through the public API. */
export function createKernelSubject(hal: SteppedHal, onError: () => void): Subject {
  boot(hal, { onError });
  return {
    after: (delay, callback, name) => after(us(delay), callback, name ? { name } : undefined),
    every: (parts, callback, first, missed) => every(us(parts / PARTS), callback, { first: us(first), missed }),
    at: (date, callback) => at(new Date(date), callback),
    cancel: (timer) => cancel(timer as Timer),
    restart: (timer) => restart(timer as Timer),
    retime: (timer, parts) => retime(timer as Timer, us(parts / PARTS)),
    pause: (timer) => pause(timer as Timer),
    resume: (timer) => resume(timer as Timer),
    isRunning: (timer) => isRunning(timer as Timer),
    remaining: (timer) => remaining(timer as Timer),
    uptime,
    advance(duration): void {
      hal.advance(duration);
      // A callback may have stalled past the end.
      for (let time = -1; time !== hal.now(); hal.advance(0)) time = hal.now();
    },
    stall: hal.stall,
    setDate: (date) => hal.stepWallClock(date * 1000),
  };
}
