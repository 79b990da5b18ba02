/** Feeds a hardware watchdog only while every registered task checks in on time. */
import { checkTime, fail, reject } from './checks.ts';
import { now, report } from './core.ts';
import { every } from './timers.ts';
import type { Duration } from './units.ts';

export interface Watchdog {
  /** Adds a task, and returns the function that it must call at least once in every `limit`. */
  register(name: string, limit: Duration): () => void;
}

/** Several feeds a time-out, so that one late feed does not reset the board. */
const FEEDS = 4;
/** What every board can do. Beyond its own range, Espruino starts the hardware and then throws. */
const SHORTEST = 5e5;
const LONGEST = 8e6;

/** `enable` starts the hardware, and returns the function that feeds it. */
export function supervise(timeout: Duration, enable: (timeout: number) => () => void): Watchdog {
  if (checkTime(timeout, 'timeout', 0) < SHORTEST || timeout > LONGEST)
    fail('invalid timeout: a watchdog takes 0.5 to 8 s');
  const tasks: { name: string; deadline: number }[] = [];
  let starved = false;

  /** One missed check-in is final: a task that comes back late must not call off the reset. */
  function check(task: { name: string; deadline: number }): void {
    if (starved || now() <= task.deadline) return;
    starved = true;
    report(new Error('tickwork: missed its watchdog check-in, so the board will reset'), task);
  }

  const feedIfWell = (): void => {
    tasks.forEach(check);
    if (!starved) feed();
  };
  every((timeout / FEEDS) as Duration, feedIfWell, { name: 'watchdog', missed: 'skip' });
  // Last, because the hardware cannot be turned off again if the timer is refused.
  const feed = enable(timeout);

  return {
    register(name, limit): () => void {
      if (typeof name !== 'string') reject('name', name);
      const task = { name, deadline: checkTime(limit, 'limit', 1) + now() };
      tasks.push(task);
      return () => {
        check(task);
        task.deadline = now() + limit;
      };
    },
  };
}
