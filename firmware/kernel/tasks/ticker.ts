import { critical, now, start, stop } from '#engine';
import { checkTime } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { RELAY } from '../engine/contract.ts';
import type { TimerOptions } from '../engine/contract.ts';
import { ROUND_UP } from '../../../hal/hal.ts';
import { refuse, slackOf } from '../timers/options.ts';
import { CANCELLED, rejection } from './sleep.ts';
import { waitOrThrow, wakeAll, whenEnded } from './wait.ts';
import type { Wait } from './wait.ts';

export interface Ticker {
  /** Resolves at the next tick, or at once if that has passed, to the number of ticks that were missed. */
  next(): Promise<number>;
  /** Makes any `next`, waiting or later, reject with an error named `CancelledError`, which ends a task quietly. */
  stop(): void;
}

/** A beat for a task's loop, which keeps its phase however long each round takes. It holds a timer only while a task waits. */
export function ticker(period: Duration, options?: TimerOptions): Ticker {
  const begun = now();
  checkTime(period, 'period', 1);
  const slack = Math.min(slackOf(ticker, options), period / 2) | 0;
  const label = { name: options && options.name, api: 'ticker' };
  const line: Wait<number>[] = [];
  let ticks = 0;
  let timer = 0;
  let stopped: unknown;

  function tick(): void {
    const passed = Math.max(ticks + 1, Math.floor((now() + 1 - ROUND_UP - begun) / period));
    const missed = passed - ticks - 1;
    ticks = passed;
    wakeAll(line, missed);
  }

  const stopIfIdle = (): unknown => line.length || stop(timer);

  function next(): Promise<number> {
    if (!stopped && !line.length)
      timer = start(begun + (ticks + 1) * period, period, slack, RELAY, tick, label) || refuse();
    const waiting = waitOrThrow(line);
    whenEnded(waiting, stopIfIdle);
    // Through a wait, which takes the task's own cancellation if there is one, and so keeps that from its clean-up.
    if (stopped) wakeAll(line, stopped as never);
    return waiting.promise;
  }

  return {
    next: () => critical(next),
    stop: () => critical(() => wakeAll(line, (stopped = rejection('the ticker was stopped', CANCELLED)) as never)),
  };
}
