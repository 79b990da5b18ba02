/** Reports each expiry, for statistics and traces. Only a program that observes pays for it. */
import { BEHIND, FINISHED } from '../../hal/queue-format.ts';
import { intercept, now } from './core.ts';
import type { Detail } from './core.ts';
import { detailAt } from './inspect.ts';
import { handleAt, lastDeadline, lastMissed } from './queue.ts';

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
    (deliver) => (code) => {
      const expiry: Expiry = (running = {
        timer: handleAt(code >> 2),
        detail: detailAt(code >> 2)!,
        periodic: (code & 3) !== FINISHED,
        due: lastDeadline(),
        missed: (code & 3) === BEHIND ? lastMissed() : 0,
        took: 0,
        start: now(),
      });
      deliver(code);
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
