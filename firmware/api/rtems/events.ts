/** RTEMS's Event Manager. */
import { critical, currentTask, inInterrupt, poll } from '#engine';
import { isObject, isWhole } from '../../kernel/checks.ts';
import { isTickCount, tickBoundary } from '../../kernel/clock/ticks.ts';
import type { Task } from '../../kernel/engine/contract.ts';
import { wait, wake } from '../../kernel/tasks/wait.ts';
import type { Wait } from '../../kernel/tasks/wait.ts';
import type { rtems_interval } from './clock.ts';
import { catchUp } from './state.ts';
import {
  RTEMS_INCORRECT_STATE,
  RTEMS_INVALID_ADDRESS,
  RTEMS_INVALID_ID,
  RTEMS_INVALID_NUMBER,
  RTEMS_SUCCESSFUL,
  RTEMS_TIMEOUT,
  RTEMS_TOO_MANY,
  RTEMS_UNSATISFIED,
} from './status.ts';
import type { Out, rtems_status_code } from './status.ts';
import { taskOf } from './tasks.ts';
import type { rtems_id } from './timers.ts';

export type rtems_event_set = number;
export type rtems_option = number;

export const RTEMS_DEFAULT_OPTIONS = 0;
export const RTEMS_WAIT = 0;
export const RTEMS_NO_WAIT = 1;
export const RTEMS_EVENT_ALL = 0;
export const RTEMS_EVENT_ANY = 2;
export const RTEMS_NO_TIMEOUT = 0;
export const RTEMS_PENDING_EVENTS = 0;
export const RTEMS_ALL_EVENTS = 0xffffffff;

interface Receiver extends Wait<rtems_status_code> {
  /** Takes the events that it waits for, if they are there. */
  seize?: () => boolean;
}

interface Recipient extends Task {
  /** Events that were sent and not yet received. */
  pending?: rtems_event_set;
  seizers?: Receiver[];
}

/** `1 << 31` is negative in JavaScript, so a set may be signed or unsigned. */
function isEventSet(events: rtems_event_set): boolean {
  return isWhole(events, -0x80000000, RTEMS_ALL_EVENTS);
}

/** The pending events among `wanted`. */
function among(task: Recipient, wanted: rtems_event_set): rtems_event_set {
  return (task.pending! & wanted) >>> 0;
}

function seize(task: Recipient, wanted: rtems_event_set, options: rtems_option, out: Out<rtems_event_set>): boolean {
  const found = among(task, wanted);
  if (options & RTEMS_EVENT_ANY ? !found : found !== wanted >>> 0) return false;
  task.pending = task.pending! ^ (out.value = found);
  return true;
}

export function rtems_event_send(id: rtems_id, event_in: rtems_event_set): rtems_status_code {
  catchUp();
  return critical(() => {
    const task: Recipient | undefined = taskOf(id);
    if (!task) return RTEMS_INVALID_ID;
    if (!isEventSet(event_in)) return RTEMS_INVALID_NUMBER;
    task.pending = task.pending! | event_in;
    const receivers = (task.seizers || []).slice();
    for (let index = 0; index < receivers.length; index++) {
      if (receivers[index].seize!()) wake(receivers[index], RTEMS_SUCCESSFUL);
    }
    return RTEMS_SUCCESSFUL;
  });
}

/** The caller holds a critical section. Returns a code if there is no need, or no way, to wait. */
function awaitEvents(
  task: Recipient,
  ticks: rtems_interval,
  trySeize: () => boolean,
): rtems_status_code | Promise<rtems_status_code> {
  if (!isTickCount(ticks, 0)) return RTEMS_INVALID_NUMBER;
  if (!task.cancelled && trySeize()) return RTEMS_SUCCESSFUL;
  const line = task.seizers || (task.seizers = []);
  const receiver: Receiver | undefined = wait(line, ticks ? tickBoundary(ticks) : undefined, RTEMS_TIMEOUT);
  if (!receiver) return RTEMS_TOO_MANY;
  receiver.seize = trySeize;
  return receiver.promise;
}

/** With `RTEMS_NO_WAIT` or `RTEMS_PENDING_EVENTS`, and in an interrupt, the code comes at once and not as a promise. */
export function rtems_event_receive(
  event_in: rtems_event_set,
  option_set: rtems_option,
  ticks: rtems_interval,
  event_out: Out<rtems_event_set> | null,
): rtems_status_code | Promise<rtems_status_code> {
  if (inInterrupt()) return RTEMS_INCORRECT_STATE;
  const mayBlock = event_in !== RTEMS_PENDING_EVENTS && !(option_set & RTEMS_NO_WAIT);
  poll();
  catchUp();
  const outcome = critical(() => {
    const task: Recipient = currentTask();
    if (!isObject(event_out)) return RTEMS_INVALID_ADDRESS;
    if (!isEventSet(event_in)) return RTEMS_INVALID_NUMBER;
    if (mayBlock) return awaitEvents(task, ticks, () => seize(task, event_in, option_set, event_out));
    event_out.value = among(task, event_in || RTEMS_ALL_EVENTS);
    return !event_in || seize(task, event_in, option_set, event_out) ? RTEMS_SUCCESSFUL : RTEMS_UNSATISFIED;
  });
  return mayBlock && typeof outcome === 'number' ? Promise.resolve(outcome) : outcome;
}
