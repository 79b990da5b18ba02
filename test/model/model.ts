/** The kernel's rules over a plain list, with no heap, no alarm and no fractions. */
import { EPOCH, PARTS } from './workload.ts';
import type { Policy, Subject } from './workload.ts';

interface ModelTimer {
  id: number;
  callback: (missed: number) => void;
  /** The exact deadline, and the delay or period, in parts of a microsecond. */
  due: number;
  span: number;
  policy?: Policy;
  date?: number;
}

const deadlineOf = (timer: ModelTimer): number => Math.ceil(timer.due / PARTS);

export function createModel(onError: () => void): Subject {
  /** In the order of arming. */
  let timers: ModelTimer[] = [];
  let now = 0;
  let dateAtZero = EPOCH * 1000;
  let lastId = 0;
  let inCallback = false;

  const find = (id: number): ModelTimer | undefined => timers.find((timer) => timer.id === id);
  const dueAtDate = (date: number): number => Math.max(now, date * 1000 - dateAtZero) * PARTS;

  function remove(timer: ModelTimer): void {
    timers = timers.filter((other) => other !== timer);
  }

  function arm(timer: ModelTimer, due: number): number {
    remove(timer);
    timers.push(timer);
    timer.due = due;
    return timer.id;
  }

  /** Arms a periodic timer again, and returns the periods that it missed. */
  function repeat(timer: ModelTimer): number {
    arm(timer, timer.due + timer.span);
    if (timer.policy === 'burst') return deadlineOf(timer) <= now ? 1 : 0;
    let missed = 0;
    for (; deadlineOf(timer) <= now; missed++) timer.due += timer.span;
    if (missed && timer.policy === 'delay') timer.due = now * PARTS + timer.span;
    return missed;
  }

  function expire(timer: ModelTimer): void {
    now = Math.max(now, deadlineOf(timer));
    remove(timer);
    const missed = timer.policy ? repeat(timer) : 0;
    inCallback = true;
    try {
      timer.callback(missed);
    } catch {
      onError();
    }
    inCallback = false;
  }

  function advance(duration: number): void {
    const end = now + duration;
    for (;;) {
      const first = Math.min(...timers.map(deadlineOf));
      if (first > Math.max(end, now)) break;
      expire(timers.find((timer) => deadlineOf(timer) === first)!);
    }
    now = Math.max(now, end);
  }

  return {
    after: (delay, callback) => arm({ id: ++lastId, callback, due: 0, span: delay * PARTS }, (now + delay) * PARTS),
    every: (span, callback, first, policy) =>
      arm({ id: ++lastId, callback, due: 0, span, policy }, (now + first) * PARTS),
    at: (date, callback) => arm({ id: ++lastId, callback, due: 0, span: 0, date }, dueAtDate(date)),
    cancel(id): boolean {
      const timer = find(id);
      if (timer) remove(timer);
      return timer !== undefined;
    },
    restart(id): boolean {
      const timer = find(id);
      return timer !== undefined && timer.date === undefined && arm(timer, now * PARTS + timer.span) > 0;
    },
    remaining(id): number {
      if (!inCallback) advance(0);
      const timer = find(id);
      return timer ? Math.max(0, deadlineOf(timer) - now) : 0;
    },
    uptime: () => now,
    advance,
    stall: (duration) => void (now += duration),
    setDate(date): void {
      dateAtZero = date * 1000 - now;
      const dated = timers.filter((timer) => timer.date !== undefined);
      for (const timer of dated.sort((one, other) => one.date! - other.date! || one.id - other.id))
        arm(timer, dueAtDate(timer.date!));
    },
  };
}
