/**
 * Lists and changes running timers. A stopped timer is parked at a deadline that never comes,
 * and not cancelled, so it keeps its callback and the application's handle stays good.
 */
import { critical, deadlineOf, labelOf, modeOf, move, now, setMode, spanOf, timerFrom } from '#engine';
import { wallTime } from '../kernel/clock/time-of-day.ts';
import type { DateDetail } from '../kernel/clock/time-of-day.ts';
import { MAX_DURATION } from '../kernel/clock/units.ts';
import { BURST, detailIn, PARKED, PERIODIC, TURN } from '../kernel/engine/contract.ts';
import type { Detail } from '../kernel/engine/contract.ts';
import { idOf, slotAfter } from '../kernel/timers/inspect.ts';
import type { Step } from './step.ts';
import { localText } from './date.ts';
import type { Row } from './format.ts';
import { refuse } from './refuse.ts';
import { idIn, nameIn } from './words.ts';

/**
 * `list`, or `start`, `stop` or `restart` of the timer that `word` names. Without a `period`, a periodic timer
 * keeps its own.
 * @seldom
 */
export function timerCommand(command: string, word?: string, delay?: number, period?: number): Step {
  const name = word && nameIn(word);
  const id = word && idIn(word);
  let slot = 0;
  let found = 0;
  let foundDetail: Detail;

  function timerRow(timer: number, detail: Detail): Row {
    const deadline = deadlineOf(timer);
    const row: Row = {
      tw: 'timer',
      id: idOf(timer),
      name: detail.name || null,
      api: detail.api || 'native',
      state: deadline < PARKED ? 'running' : 'stopped',
      left_us: deadline < PARKED ? Math.max(0, deadline - Math.floor(now())) : null,
      period_us: modeOf(timer) & PERIODIC ? spanOf(timer) : null,
    };
    if (detail.pattern) {
      row.pattern = detail.pattern;
      // A schedule that waits for the clock to be set has a timer that only relays.
      row.next = detail.date && !(detail as DateDetail).relays ? localText(detail.date) : null;
    }
    return row;
  }

  function change(): Row {
    const mode = modeOf(found);
    // A timer can finish between the step that finds it and this one.
    if (mode < 0) refuse('is no timer: try list', name);
    let span = spanOf(found);
    if (delay !== undefined) {
      foundDetail.date = undefined;
      if (!(mode & PERIODIC)) span = delay;
      if (period) span = period;
      // A task's wait ends once, whatever its period.
      if (period && mode !== TURN && !(mode & PERIODIC)) setMode(found, BURST);
    } else if (command === 'restart') {
      const date = foundDetail.date;
      delay = date === undefined ? spanOf(found) : Math.max(0, Math.min(date - wallTime(), MAX_DURATION));
    }
    move(found, delay === undefined ? PARKED : now() + delay, delay === undefined ? PARKED : now(), span);
    // The search is over, even if the queue grows before the next step.
    word = '';
    slot = -1;
    return timerRow(found, foundDetail);
  }

  function search(): Row | boolean {
    const timer = slot >= 0 && timerFrom(slot);
    if (!timer) return !!word && change();
    const detail = detailIn(labelOf(timer));
    slot = slotAfter(timer);
    if (command === 'list') return timerRow(timer, detail);
    if (detail.name === name || idOf(timer) === id) {
      // One that has finished meanwhile is no rival, such as a task's sleep before this one.
      if (modeOf(found) >= 0) refuse('is both #' + idOf(found) + ' and #' + idOf(timer) + ': use an id', name);
      found = timer;
      foundDetail = detail;
    }
    return true;
  }

  return () => critical(search);
}
