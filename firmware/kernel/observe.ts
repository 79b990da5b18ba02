/** Reports each expiry, for statistics and traces. Only a program that observes pays for it. */
import { SLOTS } from '../../hal/queue-format.ts';
import { intercept, now } from './core.ts';
import type { Detail } from './core.ts';
import { detailAt } from './inspect.ts';
import { lastDeadline, lastMissed } from '#queue';

/** Times are uptime. */
export interface Expiry {
  timer: number;
  detail: Detail;
  periodic: boolean;
  due: number;
  missed: number;
  start: number;
  /** How long the callback ran. */
  took: number;
  failed?: boolean;
}

/** `onLateFailure` hears of an error that comes outside an expiry: from an `async` callback, or from a task. */
export function observe(onExpiry: (expiry: Expiry) => void, onLateFailure?: (name: string | undefined) => void): void {
  let running: Expiry | undefined;
  intercept(
    (deliver) => (taken) => {
      const timer = taken < 0 ? -taken : taken;
      const expiry: Expiry = (running = {
        timer,
        detail: detailAt(timer & (SLOTS - 1))!,
        periodic: taken < 0,
        due: lastDeadline(),
        missed: taken < 0 ? lastMissed() : 0,
        took: 0,
        start: now(),
      });
      deliver(taken);
      running = undefined;
      expiry.took = now() - expiry.start;
      if (!expiry.detail.relays) onExpiry(expiry);
    },
    (report) => (error, source) => {
      if (running) running.failed = true;
      else if (onLateFailure) onLateFailure(typeof source === 'function' ? undefined : source.name);
      report(error, source);
    },
  );
}
