/** RTEMS's Timer Manager. Within a directive, the checks stand in the order in which RTEMS makes them. */
import { critical, lastDeadline, now, poll } from '#engine';
import { kernel } from '../../kernel/boot.ts';
import { isFunction, isObject, isWhole } from '../../kernel/checks.ts';
import { arm, armAtDate, disarm, limitBacklog } from '../../kernel/timers/owned-timer.ts';
import { isTickCount, tickAt, tickTime } from '../../kernel/clock/ticks.ts';
import { wallTime } from '../../kernel/clock/time-of-day.ts';
import { createWorker, runQueued, withdraw } from '../../kernel/tasks/worker.ts';
import { dateOf } from './clock.ts';
import type { rtems_interval, rtems_time_of_day } from './clock.ts';
import { catchUp, state } from './state.ts';
import type { Timer } from './state.ts';
import {
  RTEMS_INCORRECT_STATE,
  RTEMS_INVALID_ADDRESS,
  RTEMS_INVALID_CLOCK,
  RTEMS_INVALID_ID,
  RTEMS_INVALID_NAME,
  RTEMS_INVALID_NUMBER,
  RTEMS_INVALID_PRIORITY,
  RTEMS_NOT_DEFINED,
  RTEMS_SUCCESSFUL,
  RTEMS_TOO_MANY,
  RTEMS_UNSATISFIED,
} from './status.ts';
import type { Out, rtems_status_code } from './status.ts';

export type rtems_id = number;
export type rtems_name = number;
export type rtems_timer_service_routine_entry<Data = unknown> = (id: rtems_id, user_data: Data) => unknown;

export interface rtems_timer_information {
  the_class: number;
  /** The interval of the last start, or 0 for a time of day. */
  initial: rtems_interval;
  /** The tick of the last start. A reset does not count. */
  start_time: rtems_interval;
  /** The tick at which it last expired or was halted. */
  stop_time: rtems_interval;
}

export const TIMER_DORMANT = 0;
export const TIMER_INTERVAL = 4;
export const TIMER_TIME_OF_DAY = 5;
export const TIMER_INTERVAL_ON_TASK = 6;
export const TIMER_TIME_OF_DAY_ON_TASK = 7;
/** Added to a class for a timer that runs on the server. */
const ON_TASK = 2;

export const RTEMS_TIMER_SERVER_DEFAULT_PRIORITY = 0xffffffff;
export const RTEMS_MINIMUM_STACK_SIZE = 4096;
export const RTEMS_DEFAULT_ATTRIBUTES = 0;

/** More than any board has. */
const TOO_MUCH_STACK = 0x100000;

/** No id is given twice, so the id of a deleted timer stays invalid. */
let lastId = 0;

export function rtems_build_name(
  c1: string | number,
  c2: string | number,
  c3: string | number,
  c4: string | number,
): rtems_name {
  const byte = (c: string | number): number => (typeof c === 'string' ? c.charCodeAt(0) : c) & 255;
  return ((byte(c1) * 256 + byte(c2)) * 256 + byte(c3)) * 256 + byte(c4);
}

function textOf(name: rtems_name): string {
  return name ? textOf(name >>> 8) + String.fromCharCode(name & 255) : '';
}

function find(id: rtems_id): Timer | undefined {
  const timer = state().timers[id];
  return timer && timer.id === id ? timer : undefined;
}

function withTimer(id: rtems_id, directive: (timer: Timer) => rtems_status_code): rtems_status_code {
  catchUp();
  return critical(() => {
    const timer = find(id);
    return timer ? directive(timer) : RTEMS_INVALID_ID;
  });
}

function isOutOfRam(): unknown {
  const hal = kernel().hal;
  return hal.hasRoom && !hal.hasRoom(0);
}

/** Also takes the timer back from the server, if it has expired there and not yet run. */
function halt(timer: Timer): rtems_status_code {
  if (disarm(timer)) timer.ended = now();
  withdraw(state().server, timer);
  return RTEMS_SUCCESSFUL;
}

/** A function of its own, because a closure keeps all of its scope in RAM. */
function expiryOf(timer: Timer): () => unknown {
  return () => {
    timer.ended = now();
    return timer.kind! & ON_TASK ? state().server!.submit(timer) : timer.work();
  };
}

/** In a timer's routine, the ticks count from when that was due. */
function dueAfter(timer: Timer, ticks: rtems_interval): number {
  return limitBacklog(timer, tickTime(tickAt(lastDeadline()) + ticks));
}

/**
 * Each kind of timer brings its own `armTimer`, so that a program carries only the kinds that it uses. It does without
 * `withTimer`, for which a small board's stack has no room here.
 */
function initiate(
  id: rtems_id,
  kind: number,
  ticks: rtems_interval,
  work: () => unknown,
  armTimer: typeof armAtDate,
  date?: number,
): rtems_status_code {
  catchUp();
  const timer = find(id);
  if (!timer) return RTEMS_INVALID_ID;
  const time = date || dueAfter(timer, ticks);
  return critical(() => {
    // An interrupt may have deleted it since.
    if (!find(id)) return RTEMS_INVALID_ID;
    halt(timer);
    if (!armTimer(timer, 'rtems', time, expiryOf(timer))) return RTEMS_TOO_MANY;
    timer.kind = kind;
    timer.ticks = ticks;
    timer.work = work;
    timer.began = now();
    return RTEMS_SUCCESSFUL;
  });
}

type FireDirective<When> = <Data = null>(
  id: rtems_id,
  when: When,
  routine: rtems_timer_service_routine_entry<Data> | null,
  user_data: Data,
) => rtems_status_code;

function fireAfter(kind: number): FireDirective<rtems_interval> {
  return (id, ticks, routine, data) => {
    if (kind & ON_TASK && !state().server) return RTEMS_INCORRECT_STATE;
    if (!isTickCount(ticks, 1)) return RTEMS_INVALID_NUMBER;
    if (!isFunction(routine)) return RTEMS_INVALID_ADDRESS;
    return initiate(id, kind, ticks, () => routine!(id, data), arm);
  };
}

function fireWhen(kind: number): FireDirective<rtems_time_of_day | null> {
  return (id, time, routine, data) => {
    if (kind & ON_TASK && !state().server) return RTEMS_INCORRECT_STATE;
    if (state().lead === undefined) return RTEMS_NOT_DEFINED;
    if (!isFunction(routine) || !isObject(time)) return RTEMS_INVALID_ADDRESS;
    const date = dateOf(time);
    if (date <= wallTime()) return RTEMS_INVALID_CLOCK;
    return initiate(id, kind, 0, () => routine!(id, data), armAtDate, date);
  };
}

export const rtems_timer_fire_after = /*#__PURE__*/ fireAfter(TIMER_INTERVAL);
export const rtems_timer_fire_when = /*#__PURE__*/ fireWhen(TIMER_TIME_OF_DAY);
export const rtems_timer_server_fire_after = /*#__PURE__*/ fireAfter(TIMER_INTERVAL_ON_TASK);
export const rtems_timer_server_fire_when = /*#__PURE__*/ fireWhen(TIMER_TIME_OF_DAY_ON_TASK);

export function rtems_timer_create(name: rtems_name, id: Out<rtems_id> | null): rtems_status_code {
  if (!isWhole(name, 1, 0xffffffff)) return RTEMS_INVALID_NAME;
  if (!isObject(id)) return RTEMS_INVALID_ADDRESS;
  return critical(() => {
    const own = state();
    if (own.count >= kernel().maxTimers || isOutOfRam()) return RTEMS_TOO_MANY;
    own.count++;
    id.value = ++lastId;
    own.timers[lastId] = { id: lastId, key: name, name: textOf(name).trim() } as Timer;
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_timer_ident(name: rtems_name, id: Out<rtems_id> | null): rtems_status_code {
  if (!isObject(id)) return RTEMS_INVALID_ADDRESS;
  const found = critical(() => state().timers.filter((timer) => timer.key === name)[0]);
  if (found) id.value = found.id;
  return found ? RTEMS_SUCCESSFUL : RTEMS_INVALID_NAME;
}

export function rtems_timer_cancel(id: rtems_id): rtems_status_code {
  return withTimer(id, halt);
}

export function rtems_timer_delete(id: rtems_id): rtems_status_code {
  return withTimer(id, (timer) => {
    delete state().timers[id];
    state().count--;
    return halt(timer);
  });
}

export function rtems_timer_reset(id: rtems_id): rtems_status_code {
  return withTimer(id, (timer) => {
    if (!timer.ticks) return RTEMS_NOT_DEFINED;
    halt(timer);
    return arm(timer, 'rtems', dueAfter(timer, timer.ticks), expiryOf(timer)) ? RTEMS_SUCCESSFUL : RTEMS_TOO_MANY;
  });
}

/** The server runs ahead of the application's tasks whatever its priority, and needs no stack of its own. */
export function rtems_timer_initiate_server(
  priority: number,
  stack_size: number,
  _attribute_set: number,
): rtems_status_code {
  return critical(() => {
    const own = state();
    if (own.server) return RTEMS_INCORRECT_STATE;
    if (!isWhole(priority, 0, 255) && priority !== RTEMS_TIMER_SERVER_DEFAULT_PRIORITY) return RTEMS_INVALID_PRIORITY;
    if (stack_size >= TOO_MUCH_STACK) return RTEMS_UNSATISFIED;
    if (isOutOfRam()) return RTEMS_TOO_MANY;
    own.server = createWorker('timer server');
    own.serve = runQueued;
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_timer_get_information(
  id: rtems_id,
  the_info: Out<rtems_timer_information> | null,
): rtems_status_code {
  if (!isObject(the_info)) return RTEMS_INVALID_ADDRESS;
  poll();
  return withTimer(id, (timer) => {
    the_info.value = {
      the_class: timer.kind || TIMER_DORMANT,
      initial: timer.ticks || 0,
      start_time: tickAt(timer.began || 0),
      stop_time: tickAt(timer.ended || 0),
    };
    return RTEMS_SUCCESSFUL;
  });
}
