/** RTEMS's Timer Manager. Within a directive, the checks stand in the order in which RTEMS makes them. */
import { critical, now, poll } from '#engine';
import { kernel, perBoot } from '../../kernel/boot.ts';
import { isFunction, isObject, isWhole } from '../../kernel/checks.ts';
import { arm, armAtDate, disarm } from '../../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../../kernel/timers/owned-timer.ts';
import { isTickCount, tickAt, tickBoundary } from '../../kernel/clock/ticks.ts';
import { wallTime } from '../../kernel/clock/time-of-day.ts';
import { createWorker, withdraw } from '../../kernel/tasks/worker.ts';
import type { Job, Worker } from '../../kernel/tasks/worker.ts';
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

/** A timer is also the job that it gives the server. */
interface Timer extends OwnedTimer, Job {
  id: rtems_id;
  /** Its RTEMS name. `name` is the same as text. */
  key: rtems_name;
  kind?: number;
  /** 0 for a time of day. */
  ticks?: rtems_interval;
  /** Uptimes. */
  began?: number;
  ended?: number;
}

const manager = /*#__PURE__*/ perBoot((): { timers: Timer[]; count: number; server?: Worker } => ({
  timers: [],
  count: 0,
}));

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

function withTimer(id: rtems_id, directive: (timer: Timer) => rtems_status_code): rtems_status_code {
  return critical(() => {
    const timer = manager().timers[id];
    return timer && timer.id === id ? directive(timer) : RTEMS_INVALID_ID;
  });
}

function isOutOfRam(): unknown {
  const hal = kernel().hal;
  return hal.hasRoom && !hal.hasRoom(0);
}

/** Also takes the timer back from the server, if it has expired there and not yet run. */
function halt(timer: Timer): rtems_status_code {
  if (disarm(timer)) timer.ended = now();
  withdraw(manager().server, timer);
  return RTEMS_SUCCESSFUL;
}

/** A function of its own, because a closure keeps all of its scope in RAM. */
function expiryOf(timer: Timer): () => unknown {
  return () => {
    timer.ended = now();
    return timer.kind! & ON_TASK ? manager().server!.submit(timer) : timer.work();
  };
}

function armInterval(timer: Timer, ticks: rtems_interval): boolean {
  return arm(timer, 'rtems', tickBoundary(ticks), 0, expiryOf(timer));
}

/** Each kind of timer brings its own `armTimer`, so that a program carries only the kinds that it uses. */
function initiate(
  id: rtems_id,
  kind: number,
  ticks: rtems_interval,
  work: () => unknown,
  armTimer: (timer: Timer, ticks: rtems_interval) => boolean,
): rtems_status_code {
  return withTimer(id, (timer) => {
    halt(timer);
    if (!armTimer(timer, ticks)) return RTEMS_TOO_MANY;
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
    if (kind & ON_TASK && !manager().server) return RTEMS_INCORRECT_STATE;
    if (!isTickCount(ticks, 1)) return RTEMS_INVALID_NUMBER;
    if (!isFunction(routine)) return RTEMS_INVALID_ADDRESS;
    return initiate(id, kind, ticks, () => routine!(id, data), armInterval);
  };
}

function fireWhen(kind: number): FireDirective<rtems_time_of_day | null> {
  return (id, time, routine, data) => {
    if (kind & ON_TASK && !manager().server) return RTEMS_INCORRECT_STATE;
    if (!clock().isSet) return RTEMS_NOT_DEFINED;
    if (!isFunction(routine) || !isObject(time)) return RTEMS_INVALID_ADDRESS;
    const date = dateOf(time);
    if (date <= wallTime()) return RTEMS_INVALID_CLOCK;
    return initiate(
      id,
      kind,
      0,
      () => routine!(id, data),
      (timer) => armAtDate(timer, 'rtems', date, expiryOf(timer)),
    );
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
    const state = manager();
    if (state.count >= kernel().maxTimers || isOutOfRam()) return RTEMS_TOO_MANY;
    state.count++;
    id.value = ++lastId;
    state.timers[lastId] = { id: lastId, key: name, name: textOf(name).trim() } as Timer;
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_timer_ident(name: rtems_name, id: Out<rtems_id> | null): rtems_status_code {
  if (!isObject(id)) return RTEMS_INVALID_ADDRESS;
  const found = critical(() => manager().timers.filter((timer) => timer.key === name)[0]);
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
  return withTimer(id, (timer) => {
    if (!timer.ticks) return RTEMS_NOT_DEFINED;
    halt(timer);
    return armInterval(timer, timer.ticks) ? RTEMS_SUCCESSFUL : RTEMS_TOO_MANY;
  });
}

/** The server runs ahead of the application's tasks whatever its priority, and needs no stack or attributes. */
export function rtems_timer_initiate_server(
  priority: number,
  _stack_size: number,
  _attribute_set: number,
): rtems_status_code {
  return critical(() => {
    const state = manager();
    if (state.server) return RTEMS_INCORRECT_STATE;
    if (!isWhole(priority, 0, 255) && priority !== RTEMS_TIMER_SERVER_DEFAULT_PRIORITY) return RTEMS_INVALID_PRIORITY;
    if (isOutOfRam()) return RTEMS_TOO_MANY;
    state.server = createWorker('timer server');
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
