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
  /** When it was started, until it first expires. */
  since?: number;
  /** While it is paused, its `due` and `since` are as if the present were still this. */
  pausedAt?: number;
  /** While it has a backlog, when it was last served. */
  servedAt?: number;
  /** While its backlog grows, when it was last sent behind the others, or 0. */
  sentBackAt?: number;
}

const deadlineOf = (timer: ModelTimer): number => Math.ceil(timer.due / PARTS);
const rankOf = (timer: ModelTimer): number =>
  timer.pausedAt === undefined ? Math.max(deadlineOf(timer), timer.sentBackAt ?? 0) : Infinity;
const sinceOf = (timer: ModelTimer): number => timer.since ?? Math.ceil((timer.due - timer.span) / PARTS);

/** How long timers whose backlog grows may run before one is sent back again. */
const SLICE = 25_000;

export interface Model extends Subject {
  nextExpiry(): number;
  /** Inside a callback, when its timer was due. */
  expiryInProgress(): number | undefined;
}

export function createModel(onError: () => void): Model {
  /** In the order of arming. */
  let timers: ModelTimer[] = [];
  let now = 0;
  let dateAtZero = EPOCH * 1000;
  let lastId = 0;
  let inCallback = false;
  let lastDeadline = 0;
  let slice = 0;

  const find = (id: number): ModelTimer | undefined => timers.find((timer) => timer.id === id);
  const dueAtDate = (date: number): number => Math.max(now, date * 1000 - dateAtZero) * PARTS;

  function remove(timer: ModelTimer): void {
    timers = timers.filter((other) => other !== timer);
  }

  function requeue(timer: ModelTimer): void {
    remove(timer);
    timers.push(timer);
  }

  function arm(timer: ModelTimer, due: number, since = now): number {
    requeue(timer);
    timer.due = due;
    timer.since = since;
    timer.servedAt = timer.sentBackAt = undefined;
    return timer.id;
  }

  function judge(timer: ModelTimer, took: number): void {
    const period = timer.span / PARTS;
    if (deadlineOf(timer) > now) return void (timer.servedAt = timer.sentBackAt = undefined);
    const hasUsedSlice = timer.sentBackAt !== undefined && (slice += took) > SLICE;
    if (now - (timer.servedAt ?? now) > period) timer.sentBackAt ??= 0;
    timer.servedAt = now;
    if (!hasUsedSlice && took <= period) return;
    timer.sentBackAt = now;
    slice = 0;
    requeue(timer);
  }

  /** Moves a paused timer's times on to the present. */
  function thaw(timer: ModelTimer): void {
    const gap = now - timer.pausedAt!;
    timer.pausedAt = undefined;
    arm(timer, timer.date === undefined ? timer.due + gap * PARTS : dueAtDate(timer.date), timer.since! + gap);
  }

  /** Arms a periodic timer again, and returns the periods that it missed. */
  function repeat(timer: ModelTimer): number {
    requeue(timer);
    timer.due += timer.span;
    timer.since = undefined;
    if (timer.policy === 'burst') return deadlineOf(timer) <= now ? 1 : 0;
    let missed = 0;
    for (; deadlineOf(timer) <= now; missed++) timer.due += timer.span;
    if (missed && timer.policy === 'delay') timer.due = now * PARTS + timer.span;
    return missed;
  }

  function expire(timer: ModelTimer): void {
    const began = (now = Math.max(now, rankOf(timer)));
    lastDeadline = deadlineOf(timer);
    remove(timer);
    const missed = timer.policy ? repeat(timer) : 0;
    inCallback = true;
    try {
      timer.callback(missed);
    } catch {
      onError();
    }
    inCallback = false;
    if (timer.since === undefined && find(timer.id)) judge(timer, now - began);
  }

  function advance(duration: number): void {
    const end = now + duration;
    for (;;) {
      const first = Math.min(...timers.map(rankOf));
      if (first > Math.max(end, now)) break;
      expire(timers.find((timer) => rankOf(timer) === first)!);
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
      if (!timer || timer.date !== undefined) return false;
      timer.pausedAt = undefined;
      return arm(timer, now * PARTS + timer.span) > 0;
    },
    retime(id, span): boolean {
      const timer = find(id);
      if (!timer || timer.date !== undefined) return false;
      const since = sinceOf(timer);
      const due = Math.max(since * PARTS + span, (timer.pausedAt ?? now) * PARTS);
      timer.span = span;
      return arm(timer, timer.pausedAt === undefined ? due : Math.ceil(due / PARTS) * PARTS, since) > 0;
    },
    pause(id): boolean {
      const timer = find(id);
      if (!timer || timer.pausedAt !== undefined) return false;
      const deadline = Math.max(now, deadlineOf(timer));
      arm(timer, deadline * PARTS, sinceOf(timer) + deadline - deadlineOf(timer));
      timer.pausedAt = now;
      return true;
    },
    resume(id): boolean {
      const timer = find(id);
      if (!timer || timer.pausedAt === undefined) return false;
      thaw(timer);
      return true;
    },
    isRunning(id): boolean {
      if (!inCallback) advance(0);
      const timer = find(id);
      return !!timer && timer.pausedAt === undefined;
    },
    remaining(id): number {
      if (!inCallback) advance(0);
      const timer = find(id);
      return timer ? Math.max(0, deadlineOf(timer) - (timer.pausedAt ?? now)) : 0;
    },
    nextExpiry(): number {
      if (!inCallback) advance(0);
      const running = timers.filter((timer) => timer.pausedAt === undefined);
      return Math.max(0, Math.min(...running.map(deadlineOf)) - now);
    },
    expiryInProgress: () => (inCallback ? lastDeadline : undefined),
    uptime: () => now,
    advance,
    stall: (duration) => void (now += duration),
    setDate(date): void {
      dateAtZero = date * 1000 - now;
      const dated = timers.filter((timer) => timer.date !== undefined && timer.pausedAt === undefined);
      for (const timer of dated.sort((one, other) => one.date! - other.date! || one.id - other.id))
        arm(timer, dueAtDate(timer.date!));
    },
  };
}
