/**
 * Looks at and changes running timers. A stopped timer is parked at a deadline that never comes,
 * and not cancelled, so it keeps its callback and the application's handle stays good.
 */
import { BURST, ONCE } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';
import { critical, now, reschedule } from '../kernel/core.ts';
import type { Detail } from '../kernel/core.ts';
import { idOf } from '../kernel/inspect.ts';
import { deadlineOf, modeOf, reshape, spanOf } from '../kernel/queue.ts';
import { PARKED } from '../kernel/timers.ts';
import type { Row } from './format.ts';

export function timerRow(timer: number, detail: Detail): Row {
  const deadline = deadlineOf(timer);
  return {
    tw: 'timer',
    id: idOf(timer),
    name: detail.name || null,
    api: detail.api || 'native',
    state: deadline < PARKED ? 'running' : 'stopped',
    left_us: deadline < PARKED ? Math.max(0, deadline - Math.floor(now())) : null,
    period_us: modeOf(timer) > ONCE ? spanOf(timer) : null,
  };
}

/** Without a `period`, a periodic timer keeps its own. Without a `delay` either, the timer is restarted. */
export function changeTimer(timer: number, detail: Detail, command: string, delay?: number, period?: number): Row {
  return critical(() => {
    const mode = modeOf(timer);
    if (mode < 0) throw new Error('that timer has just finished');
    if (delay !== undefined) {
      detail.date = undefined;
      if (period || mode === ONCE) reshape(timer, period || delay, period ? ((mode || BURST) as Mode) : ONCE);
    } else if (command === 'restart' && (delay = spanOf(timer)) < 0) {
      throw new Error('a time-of-day timer has no delay to restart: use start');
    }
    reschedule(timer, delay === undefined ? PARKED : now() + delay);
    return timerRow(timer, detail);
  });
}
