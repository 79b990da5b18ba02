/** Feeds a hardware watchdog only while every registered task checks in on time. */
import { now } from '#engine';
import { onShutdown } from '../boot.ts';
import { checkTime, fail, reject } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { report } from '../errors.ts';
import { every } from '../timers/timers.ts';

export interface CheckIn {
  (): void;
  /** Takes the task off the watchdog. A check-in that it has missed already still counts. */
  unregister(): void;
}

export interface Watchdog {
  /** Adds a task, and returns the function that it must call at least once in every `limit`. */
  register(name: string, limit: Duration): CheckIn;
}

/** Several feeds a time-out, so that one late feed does not reset the board. */
const FEEDS = 4;
/** What every board can do. Beyond its own range, Espruino starts the hardware and then throws. */
const SHORTEST = 5e5;
const LONGEST = 8e6;

/** `enable` starts the hardware, and returns the function that feeds it. @seldom */
export function supervise(timeout: Duration, enable: (timeout: number) => (forGood?: boolean) => void): Watchdog {
  if (checkTime(timeout, 'timeout', 0) < SHORTEST || timeout > LONGEST)
    fail('invalid timeout: a watchdog takes 0.5 to 8 s');
  let tasks: { name: string; deadline: number }[] = [];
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
  onShutdown(() => starved || feed(true));

  return {
    register(name, limit): CheckIn {
      if (typeof name !== 'string') reject('name', name);
      const task = { name, deadline: checkTime(limit, 'limit', 1) + now() };
      let registered = true;
      tasks.push(task);
      const checkIn = (): void => {
        if (registered) check(task);
        task.deadline = now() + limit;
      };
      checkIn.unregister = (): void => {
        checkIn();
        registered = false;
        tasks = tasks.filter((other) => other !== task);
      };
      return checkIn;
    },
  };
}
