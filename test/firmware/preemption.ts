import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { createMockHal } from '../../entries/testing.ts';
import { loadInterruptible, type Engine } from '../support/interruptible.ts';

let onStatement = () => undefined;
let k, machine;

const SOON = { year: 2030, month: 1, day: 1, hour: 0, minute: 0, second: 1, ticks: 0 };

/** Timers of every API. Three are due, one of them periodic, and the others are not. */
function createWorld(log, action, needsMore) {
  const note = (label) => () => log.push(`${label}@${k.uptime()}`);
  const w = {
    note,
    semaphore: k.DEFINE_SEMAPHORE(),
    packet: k.task_timer_alloc(),
    bx: k.BX_TIME_INIT(),
    bz: {},
    id: {},
  };
  w.zephyr = k.K_TIMER_DEFINE(note('zephyr'), note('zephyr stop'));
  w.work = k.K_WORK_DEFINE(note('work'));
  k.rtems_clock_set({ ...SOON, second: 0 });
  k.rtems_timer_initiate_server(1, 0, 0);
  k.rtems_timer_create(1, w.id);
  k.BX_TimerAction(w.bx, note('bx'));
  w.due = k.after(k.ms(2), () => log.push(`interrupt gave ${resultOf(() => action(w), log)}`));
  w.periodic = k.every(k.ms(30), note('periodic'), { first: k.ms(2) });
  w.once = k.after(k.ms(9), note('once'));
  k.at(new Date('2030-01-01T00:00:00.050Z'), note('date'));
  k.k_timer_start(w.zephyr, k.K_MSEC(2), k.K_MSEC(40));
  k.task_timer_start(w.packet, 2, 45, w.semaphore);
  k.rtems_timer_server_fire_after(w.id.value, 2, note('rtems'), null);
  k.BX_TimerStart(w.bx, 2000, 35_000);
  k.BZ_TimerStart(w.bz, 2000, 0, k.BZ_ALL, 1);
  if (needsMore) addLaterFeatures(w);
  return w;
}

/** Only for the calls that use them, as each run makes its world afresh. */
function addLaterFeatures(w) {
  w.paused = k.after(k.ms(12), w.note('paused'));
  k.pause(w.paused);
  w.trigger = k.debounce(k.ms(2), w.note('debounced'));
  w.trigger();
  w.ticker = k.ticker(k.ms(2));
  w.ticker.next().then(w.note('tick'), w.note('no tick'));
  w.sleeper = k.spawn(() => k.sleep(k.ms(2)).then(w.note('slept'), w.note('cancelled')));
}

const isStarted = (handle) => handle > 0;

const CONTROL_CALLS = {
  'retime a one-shot': (w) => k.retime(w.once, k.ms(14)),
  'retime a due timer': (w) => k.retime(w.periodic, k.ms(17)),
  'retime a paused timer': (w) => k.retime(w.paused, k.ms(5)),
  'pause a due timer': (w) => k.pause(w.periodic),
  'pause a paused timer': (w) => k.pause(w.paused),
  resume: (w) => k.resume(w.paused),
  'debounce trigger': (w) => w.trigger(),
  'debounce cancel': (w) => w.trigger.cancel(),
  cancelTask: (w) => k.cancelTask(w.sleeper),
  join: (w) => k.join(w.sleeper),
  'ticker next': (w) => w.ticker.next(),
  'ticker stop': (w) => w.ticker.stop(),
  'withTimeout of a function': (w) => k.withTimeout(k.ms(3), () => k.sleep(k.ms(5)).catch(w.note('work cancelled'))),
};

const CONTROL_RIVALS = {
  retime: ['pause a due timer', 'resume', 'cancel a one-shot', 'restart a due timer'],
  pause: ['retime a due timer', 'cancel a due timer', 'resume'],
  resume: ['pause a paused timer', 'retime a paused timer'],
  debounce: ['debounce trigger', 'debounce cancel'],
  cancelTask: ['join'],
  join: ['cancelTask'],
  ticker: ['ticker next', 'ticker stop'],
  withTimeout: ['cancelTask'],
};

const CALLS = {
  nothing: () => undefined,
  after: (w) => isStarted(k.after(k.ms(7), w.note('new'))),
  'after, until the queue grows': (w) =>
    Array.from({ length: 5 }, (_, index) => isStarted(k.after(k.ms(11 + index), w.note(index)))),
  every: (w) => isStarted(k.every(k.ms(41), w.note('new periodic'), { slack: 5 })),
  at: (w) => isStarted(k.at(new Date('2030-01-01T00:00:00.013Z'), w.note('new date'))),
  'cancel a one-shot': (w) => k.cancel(w.once),
  'cancel a due timer': (w) => k.cancel(w.periodic),
  'restart a one-shot': (w) => k.restart(w.once),
  'restart a due timer': (w) => k.restart(w.periodic),
  remaining: (w) => k.remaining(w.periodic),
  isr: (w) => k.isr(() => k.cancel(w.once) && k.restart(w.periodic)),
  setTrim: () => k.setTrim(1000),
  sleep: () => k.sleep(k.ms(3)),
  withTimeout: () => k.withTimeout(k.ms(3), new Promise(() => undefined)),
  spawn: (w) => isStarted(k.spawn(w.note('task'))),
  k_timer_start: (w) => k.k_timer_start(w.zephyr, k.K_MSEC(17), k.K_NO_WAIT),
  k_timer_stop: (w) => k.k_timer_stop(w.zephyr),
  k_timer_status_get: (w) => k.k_timer_status_get(w.zephyr),
  k_timer_status_sync: (w) => k.k_timer_status_sync(w.zephyr),
  k_timer_remaining_get: (w) => k.k_timer_remaining_get(w.zephyr),
  k_timer_expires_ticks: (w) => k.k_timer_expires_ticks(w.zephyr),
  k_work_submit: (w) => k.k_work_submit(w.work),
  k_msleep: () => k.k_msleep(4),
  task_timer_alloc: () => isStarted(k.task_timer_alloc()),
  task_timer_restart: (w) => k.task_timer_restart(w.packet, 19, 0),
  task_timer_stop: (w) => k.task_timer_stop(w.packet),
  task_timer_free: (w) => k.task_timer_free(w.packet),
  task_sem_give: (w) => k.task_sem_give(w.semaphore),
  'task_sem_take at once': (w) => k.task_sem_take(w.semaphore, k.TICKS_NONE),
  task_sem_take: (w) => k.task_sem_take(w.semaphore, 5),
  task_sem_reset: (w) => k.task_sem_reset(w.semaphore),
  task_sleep: () => k.task_sleep(5),
  rtems_timer_create: () => k.rtems_timer_create(2, {}),
  rtems_timer_ident: () => k.rtems_timer_ident(1, {}),
  rtems_timer_fire_after: (w) => k.rtems_timer_fire_after(w.id.value, 21, w.note('rtems again'), null),
  rtems_timer_server_fire_when: (w) => k.rtems_timer_server_fire_when(w.id.value, SOON, w.note('rtems date'), null),
  rtems_timer_reset: (w) => k.rtems_timer_reset(w.id.value),
  rtems_timer_cancel: (w) => k.rtems_timer_cancel(w.id.value),
  rtems_timer_delete: (w) => k.rtems_timer_delete(w.id.value),
  rtems_clock_set: () => k.rtems_clock_set({ ...SOON, second: 0, ticks: 990 }),
  rtems_task_wake_after: () => k.rtems_task_wake_after(6),
  BX_TimerAction: (w) => k.BX_TimerAction(w.bx, w.note('bx action')),
  BX_TimerStart: (w) => k.BX_TimerStart(w.bx, 23_000, 0),
  BX_TimerReload: (w) => k.BX_TimerReload(w.bx, 25_000),
  BX_TimerCancel: (w) => k.BX_TimerCancel(w.bx),
  BX_TimerSleep: () => k.BX_TimerSleep(8000),
  BX_SignalSend: () => k.BX_SignalSend(k.BX_ProcSelf(), 2),
  BX_EventWait: () => k.BX_EventWait(3),
  BZ_TimerStart: (w) => k.BZ_TimerStart(w.bz, 27_000, 0, k.BZ_ALL, 2),
  BZ_TimerCancel: (w) => k.BZ_TimerCancel(w.bz),
  BZ_EventWait: () => k.BZ_EventWait(1),
  ...CONTROL_CALLS,
};

/** What the interrupt does, besides the expiries, while a call is in progress: the same call, and those that touch its state. */
function rivalsOf(name) {
  const family = /^(k|task|rtems|BX|BZ)_/.exec(name)?.[1];
  const rivals = {
    k: ['k_timer_start', 'k_timer_stop'],
    task: ['task_timer_free', 'task_sem_give', 'task_sem_take at once'],
    rtems: ['rtems_timer_delete', 'rtems_timer_fire_after'],
    BX: ['BX_TimerCancel', 'BX_SignalSend'],
    BZ: ['BZ_TimerCancel', 'BZ_TimerStart'],
  };
  return [
    ...new Set([
      'nothing',
      name,
      'after, until the queue grows',
      ...(name in CONTROL_CALLS
        ? CONTROL_RIVALS[name.split(' ')[0]]
        : (rivals[family] ?? ['cancel a one-shot', 'restart a due timer'])),
    ]),
  ];
}

function resultOf(call, log) {
  try {
    const result = call();
    if (!result?.then) return JSON.stringify(result);
    const settled = (value) => log.push(`settled ${value}@${k.uptime()}`);
    result.then(settled, settled);
    return 'a promise';
  } catch (error) {
    return error.message.replace(/\d+/g, 'N');
  }
}

/** Makes the call with the alarm coming before its statement number `point`, or after it. Returns all that can be seen to follow. */
async function run(call, action, point) {
  const hal = createMockHal();
  const log = [];
  let ring;
  const start = (onAlarm, onWallClock) => hal.start((ring = onAlarm), onWallClock);
  // Machine code has no statements, and can be interrupted only in the source's.
  const now = (polling) => (onStatement(), hal.now(polling));
  const setAlarm = (time) => (onStatement(), hal.setAlarm(time), onStatement());
  k.boot({ ...hal, preempts: true, start, now, setAlarm }, { onError: (error) => log.push(`error ${error}`) });
  const needsMore = Object.values(CONTROL_CALLS).includes(call);
  const w = createWorld(log, action, needsMore);
  if (needsMore) await hal.advanceAsync(0);
  hal.stall(2000);

  let statements = 0;
  const interrupt = () => {
    onStatement = () => undefined;
    ring();
  };
  if (point === 'before') interrupt();
  onStatement = () => statements++ === point && interrupt();
  log.push(`call gave ${resultOf(() => call(w), log)}`);
  onStatement = () => undefined;
  if (point === 'after') interrupt();

  await hal.advanceAsync(50_000);
  log.push(`left ${k.task_sem_count_get(w.semaphore)} ${k.k_timer_status_get(w.zephyr)}`);
  await setImmediate();
  // What happens at one instant may do so in either order.
  return { statements, outcome: log.sort() };
}

/** The calls that can be interrupted. */
export const CALL_NAMES = Object.keys(CALLS).slice(1);

export function useEngine(engine: Engine): void {
  ({ library: k, machine } = loadInterruptible(engine, {}, () => onStatement()));
}

/** Interrupts the call at every statement in turn, with each of its rivals or, with `samples`, at that many with one rival. */
export async function expectToBeAtomic(name: string, samples?: number): Promise<void> {
  const rivals = rivalsOf(name);
  for (const rival of samples ? rivals.slice(-1) : rivals) {
    const before = await run(CALLS[name], CALLS[rival], 'before');
    const after = await run(CALLS[name], CALLS[rival], 'after');
    // The machine code's `cancel` calls nothing, so nothing can interrupt it.
    if (!machine.locked.length || !/^cancel a|^debounce cancel/.test(name)) expect(after.statements).toBeGreaterThan(0);
    expect(before.outcome.join()).toMatch(/interrupt gave/);
    const stride = Math.ceil(after.statements / (samples ?? Infinity)) || 1;
    for (let point = stride >> 1; point < after.statements; point += stride) {
      const { outcome } = await run(CALLS[name], CALLS[rival], point);
      if (!isDeepStrictEqual(outcome, before.outcome))
        expect(outcome, `against ${rival}, at statement ${point}`).toEqual(after.outcome);
    }
  }
  k.shutdown();
  expect(machine.locked).toEqual([]);
}
