/** RTEMS's Timer Manager. Within a directive, the checks stand in the order in which RTEMS makes them. */
import { perBoot } from '../../kernel/boot.ts';
import { isFunction, isObject, isWhole } from '../../kernel/checks.ts';
import { critical, maxTimers, poll } from '../../kernel/core.ts';
import { arm, armAtDate, disarm } from '../../kernel/owned-timer.ts';
import type { OwnedTimer } from '../../kernel/owned-timer.ts';
import { currentTick, isTickCount, tickBoundary } from '../../kernel/ticks.ts';
import { wallTime } from '../../kernel/time-of-day.ts';
import { createWorker, submit, withdraw } from '../../kernel/worker.ts';
import type { Job, Worker } from '../../kernel/worker.ts';
import { clock, dateOf } from './clock.ts';
import type { rtems_interval, rtems_time_of_day } from './clock.ts';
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
} from './status.ts';
import type { Out, rtems_status_code } from './status.ts';

export type rtems_id = number;
export type rtems_name = number;
export type rtems_timer_service_routine_entry<Data = unknown> = (id: rtems_id, user_data: Data) => unknown;

export interface rtems_timer_information {
  the_class: number;
  /** The interval of the last start, or 0 for a time of day. */
  initial: rtems_interval;
  /** The tick of the last start. */
  start_time: rtems_interval;
}

export const TIMER_DORMANT = 0;
export const TIMER_INTERVAL = 4;
export const TIMER_TIME_OF_DAY = 5;
export const TIMER_INTERVAL_ON_TASK = 6;
export const TIMER_TIME_OF_DAY_ON_TASK = 7;
const OF_DAY = 1;
const ON_TASK = 2;

export const RTEMS_TIMER_SERVER_DEFAULT_PRIORITY = 0xffffffff;
export const RTEMS_MINIMUM_STACK_SIZE = 4096;
export const RTEMS_DEFAULT_ATTRIBUTES = 0;

/** A timer is also the job that it gives the server. */
interface Timer extends OwnedTimer, Job, rtems_timer_information {
  id: rtems_id;
  objectName: rtems_name;
}

const manager = /*#__PURE__*/ perBoot(() => ({ timers: [] as Timer[], count: 0, server: null as Worker | null }));

/** No id is given twice, so the id of a deleted timer stays invalid. */
let lastId = 0;

export function rtems_build_name(c1: string | number, c2: string | number, c3: string | number, c4: string | number): rtems_name {
  return [c1, c2, c3, c4].reduce<number>((name, c) => name * 256 + ((typeof c === 'string' ? c.charCodeAt(0) : c) & 255), 0);
}

function textOf(name: rtems_name): string {
  return name ? textOf(name >>> 8) + String.fromCharCode(name & 255) : '';
}

function withTimer(id: rtems_id, directive: (timer: Timer) => rtems_status_code): rtems_status_code {
  return critical(() => {
    const timer = manager().timers[id];
    return timer && timer.id === id ? directive(timer) : RTEMS_INVALID_ID;
  });
}

/** Also takes the timer back from the server, if it has expired there and not yet run. */
function halt(timer: Timer): rtems_status_code {
  const server = manager().server;
  disarm(timer);
  if (server) withdraw(server, timer);
  return RTEMS_SUCCESSFUL;
}

/** `when` is a number of ticks or, for a time-of-day class, a date. */
function initiate(timer: Timer, kind: number, when: number, work: () => unknown): rtems_status_code {
  const server = manager().server;
  const expire = kind & ON_TASK ? (): unknown => submit(server!, timer) : work;
  if (!(kind & OF_DAY ? armAtDate(timer, 'rtems', when, expire) : arm(timer, 'rtems', tickBoundary(when), 0, expire))) {
    return RTEMS_TOO_MANY;
  }
  if (server) withdraw(server, timer);
  timer.work = work;
  timer.the_class = kind;
  timer.initial = kind & OF_DAY ? 0 : when;
  timer.start_time = currentTick();
  return RTEMS_SUCCESSFUL;
}

function fire<Data>(
  kind: number,
  id: rtems_id,
  when: rtems_interval | rtems_time_of_day | null,
  routine: rtems_timer_service_routine_entry<Data> | null,
  data: Data,
): rtems_status_code {
  if (kind & ON_TASK && !manager().server) return RTEMS_INCORRECT_STATE;
  if (kind & OF_DAY ? !clock().isSet : !isTickCount(when, 1)) return kind & OF_DAY ? RTEMS_NOT_DEFINED : RTEMS_INVALID_NUMBER;
  if (!isFunction(routine)) return RTEMS_INVALID_ADDRESS;
  if (kind & OF_DAY) {
    if (!isObject(when)) return RTEMS_INVALID_ADDRESS;
    if ((when = dateOf(when)) <= wallTime()) return RTEMS_INVALID_CLOCK;
  }
  return withTimer(id, (timer) => initiate(timer, kind, when as number, () => routine!(id, data)));
}

type FireDirective<When> = <Data = null>(
  id: rtems_id,
  when: When,
  routine: rtems_timer_service_routine_entry<Data> | null,
  user_data: Data,
) => rtems_status_code;

export const rtems_timer_fire_after: FireDirective<rtems_interval> = (id, ticks, routine, user_data) =>
  fire(TIMER_INTERVAL, id, ticks, routine, user_data);

export const rtems_timer_fire_when: FireDirective<rtems_time_of_day | null> = (id, wall_time, routine, user_data) =>
  fire(TIMER_TIME_OF_DAY, id, wall_time, routine, user_data);

export const rtems_timer_server_fire_after: FireDirective<rtems_interval> = (id, ticks, routine, user_data) =>
  fire(TIMER_INTERVAL_ON_TASK, id, ticks, routine, user_data);

export const rtems_timer_server_fire_when: FireDirective<rtems_time_of_day | null> = (id, wall_time, routine, user_data) =>
  fire(TIMER_TIME_OF_DAY_ON_TASK, id, wall_time, routine, user_data);

export function rtems_timer_create(name: rtems_name, id: Out<rtems_id> | null): rtems_status_code {
  if (!isWhole(name, 1, 0xffffffff)) return RTEMS_INVALID_NAME;
  if (!isObject(id)) return RTEMS_INVALID_ADDRESS;
  const state = manager();
  return critical(() => {
    if (state.count >= maxTimers) return RTEMS_TOO_MANY;
    state.count++;
    id.value = ++lastId;
    const timer = { id: lastId, objectName: name, name: textOf(name).trim(), the_class: TIMER_DORMANT, initial: 0, start_time: 0 };
    state.timers[lastId] = timer as Timer;
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_timer_ident(name: rtems_name, id: Out<rtems_id> | null): rtems_status_code {
  if (!isObject(id)) return RTEMS_INVALID_ADDRESS;
  const found = critical(() => manager().timers.filter((timer) => timer.objectName === name)[0]);
  if (found) id.value = found.id;
  return found ? RTEMS_SUCCESSFUL : RTEMS_INVALID_NAME;
}

export function rtems_timer_cancel(id: rtems_id): rtems_status_code {
  return withTimer(id, halt);
}

export function rtems_timer_delete(id: rtems_id): rtems_status_code {
  return withTimer(id, (timer) => {
    delete manager().timers[id];
    manager().count--;
    return halt(timer);
  });
}

export function rtems_timer_reset(id: rtems_id): rtems_status_code {
  return withTimer(id, (timer) => (timer.initial ? initiate(timer, timer.the_class, timer.initial, timer.work) : RTEMS_NOT_DEFINED));
}

/** The server runs ahead of the application's tasks whatever its priority, and needs no stack or attributes. */
export function rtems_timer_initiate_server(priority: number, _stack_size: number, _attribute_set: number): rtems_status_code {
  const state = manager();
  return critical(() => {
    if (state.server) return RTEMS_INCORRECT_STATE;
    if (!isWhole(priority, 0, 255) && priority >>> 0 !== RTEMS_TIMER_SERVER_DEFAULT_PRIORITY) return RTEMS_INVALID_PRIORITY;
    state.server = createWorker('timer server');
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_timer_get_information(id: rtems_id, the_info: Out<rtems_timer_information> | null): rtems_status_code {
  if (!isObject(the_info)) return RTEMS_INVALID_ADDRESS;
  poll();
  return withTimer(id, (timer) => {
    the_info.value = { the_class: timer.the_class, initial: timer.initial, start_time: timer.start_time };
    return RTEMS_SUCCESSFUL;
  });
}
