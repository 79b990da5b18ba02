import { NEVER } from './hal.ts';

/** The manual source's uptime and alarm. On ARM, firmware/native/tick-counter.ts takes the place of this file. */
export interface TickCounter {
  /** Sets uptime to zero, with no alarm. */
  reset(): void;
  now(): number;
  /** Calls `onPassed` for a time that has passed. */
  setAlarm(time: number): void;
  /** Calls `onDue` if the alarm is due. It stays due until it is set again, so a call that is broken off is repeated. */
  tick(elapsed: number): void;
}

/** @seldom */
export function createTickCounter(onDue: () => void, onPassed: () => void): TickCounter {
  let uptime: number;
  let alarm: number;
  return {
    reset(): void {
      alarm = NEVER;
      uptime = 0;
    },
    now: () => uptime,
    setAlarm(time): void {
      if ((alarm = time) <= uptime) onPassed();
    },
    tick(elapsed): void {
      if (alarm <= (uptime += elapsed)) onDue();
    },
  };
}
