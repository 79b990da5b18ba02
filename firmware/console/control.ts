/**
 * Lists and changes running timers. A stopped timer is parked at a deadline that never comes,
 * and not cancelled, so it keeps its callback and the application's handle stays good.
 */
import { BURST, ONCE } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';
import { critical, now, reschedule } from '../kernel/core.ts';
import type { Detail } from '../kernel/core.ts';
import { detailAt, idOf, slotCount } from '../kernel/inspect.ts';
import { deadlineOf, handleAt, modeOf, reshape, spanOf } from '#queue';
import { wallTime } from '../kernel/time-of-day.ts';
import { PARKED } from '../kernel/timers.ts';
import { MAX_DURATION } from '../kernel/units.ts';
import type { Step } from './commands.ts';
import type { Row } from './format.ts';
import { refuse } from './refuse.ts';
import { idIn, nameIn } from './words.ts';

/** One step looks at no more than this many slots. */
const STRIDE = 8;

/**
 * `list`, or `start`, `stop` or `restart` of the timer that `word` names. Without a `period`, a periodic timer
 * keeps its own.
 */
export function timerCommand(command: string, word?: string, delay?: number, period?: number): Step {
  const name = word && nameIn(word);
  const id = word && idIn(word);
  let slot = 0;
  let found = 0;
  let foundDetail: Detail;

  function timerRow(timer: number, detail: Detail): Row {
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

  function change(): Row {
    const mode = modeOf(found);
    // A timer can finish between the step that finds it and this one.
    if (mode < 0) refuse('is no timer: try list', name);
    if (delay !== undefined) {
      foundDetail.date = undefined;
      if (period || mode === ONCE) reshape(found, period || delay, period ? ((mode || BURST) as Mode) : ONCE);
    } else if (command === 'restart') {
      const date = foundDetail.date;
      delay = date === undefined ? spanOf(found) : Math.max(0, Math.min(date - wallTime(), MAX_DURATION));
    }
    reschedule(found, delay === undefined ? PARKED : now() + delay);
    // The search is over, even if the queue grows before the next step.
    word = '';
    slot = Infinity;
    return timerRow(found, foundDetail);
  }

  function search(): Row | boolean {
    if (slot >= slotCount()) return !!word && change();
    do {
      const detail = detailAt(slot++);
      const timer = detail && handleAt(slot - 1);
      if (timer && command === 'list') return timerRow(timer, detail);
      if (timer && (detail.name === name || idOf(timer) === id)) {
        // One that has finished meanwhile is no rival, such as a task's sleep before this one.
        if (modeOf(found) >= 0) refuse('is both #' + idOf(found) + ' and #' + idOf(timer) + ': use an id', name);
        found = timer;
        foundDetail = detail;
      }
    } while (slot % STRIDE);
    return true;
  }

  return () => critical(search);
}
