import { cancelTask, nextExpiry, spawn } from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as micro from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { beforeEach, describe, expect, test } from 'vitest';
import { startRig, type Rig } from './rig.ts';

const { K_FOREVER, K_MSEC } = zephyr;

let rig: Rig;
let sem, semaphore, timer;

beforeEach(() => {
  rig = startRig({ NUM_TIMER_PACKETS: 1 });
  sem = zephyr.K_SEM_DEFINE(0, 5);
  semaphore = micro.DEFINE_SEMAPHORE();
  timer = zephyr.K_TIMER_DEFINE(null, null);
  zephyr.k_timer_start(timer, K_MSEC(1000), K_FOREVER);
});

const BLOCKING = {
  k_msleep: () => zephyr.k_msleep(50),
  'k_sleep for ever': () => zephyr.k_sleep(K_FOREVER),
  k_timer_status_sync: () => zephyr.k_timer_status_sync(timer),
  k_sem_take: () => zephyr.k_sem_take(sem, K_MSEC(50)),
  'k_sem_take for ever': () => zephyr.k_sem_take(sem, K_FOREVER),
  task_sleep: () => micro.task_sleep(50),
  task_sem_take: () => micro.task_sem_take(semaphore, 50),
  'task_sem_take for ever': () => micro.task_sem_take(semaphore, micro.TICKS_UNLIMITED),
  rtems_task_wake_after: () => rtems.rtems_task_wake_after(50),
  rtems_task_suspend: () => rtems.rtems_task_suspend(rtems.RTEMS_SELF),
  rtems_event_receive: () => rtems.rtems_event_receive(1, rtems.RTEMS_WAIT, 50, {}),
  BX_TimerSleep: () => bx.BX_TimerSleep(50_000),
  BX_EventWait: () => bx.BX_EventWait(1),
  BZ_EventWait: () => bz.BZ_EventWait(1),
};

/** Gives one of everything that a task can wait for. */
function offerAll(task) {
  zephyr.k_sem_give(sem);
  micro.task_sem_give(semaphore);
  rtems.rtems_event_send(task, 1);
  bx.BX_SignalSend(task, 1);
}

async function takeAll() {
  const taken = [
    zephyr.k_sem_take(sem, zephyr.K_NO_WAIT),
    micro.task_sem_take(semaphore, micro.TICKS_NONE),
    rtems.rtems_event_receive(1, rtems.RTEMS_NO_WAIT, 0, {}),
    await bx.BX_EventWait(1),
  ];
  rig.note(`took ${taken}`);
}

const noteFailure = (error) => rig.note(error.name);

describe.for(Object.keys(BLOCKING))('cancelTask and %s', (name) => {
  test('rejects the wait, frees its timer and packet at once, and loses nothing that comes next', async () => {
    const task = spawn(() => BLOCKING[name]().catch(noteFailure).then(takeAll));
    await rig.run(10);
    cancelTask(task);
    expect(nextExpiry()).toBe(990_000);
    expect(micro.task_timer_alloc).not.toThrow();
    offerAll(task);
    await rig.run(1000);
    expect(rig.log).toEqual(['CancelledError@10', 'took 0,0,0,1@10']);
    expect(zephyr.k_timer_status_get(timer)).toBe(1);
    expect(micro.task_timer_alloc).toThrow('NUM_TIMER_PACKETS');
  });

  test('rejects it as the next wait, even if it need not block, and takes nothing', async () => {
    await rig.run(1000);
    const task = spawn(() => {
      offerAll(task);
      cancelTask(task);
      return BLOCKING[name]().catch(noteFailure).then(takeAll);
    });
    await rig.run(100);
    expect(rig.log).toEqual(['CancelledError@1000', 'took 0,0,0,1@1000']);
    expect([zephyr.k_timer_status_get(timer), nextExpiry()]).toEqual([1, Infinity]);
    expect(micro.task_timer_alloc).not.toThrow();
  });
});

test.for(['k_sem_take', 'task_sem_take', 'rtems_event_receive', 'BX_EventWait'])(
  'a task that is cancelled after its %s was satisfied gets what it was given',
  async (name) => {
    const task = spawn(async () => {
      rig.note(await BLOCKING[name]());
      await zephyr.k_msleep(1).catch(noteFailure);
    });
    await rig.run(10);
    offerAll(task);
    cancelTask(task);
    await rig.run(10);
    expect(rig.log).toEqual([name === 'BX_EventWait' ? '1@10' : '0@10', 'CancelledError@10']);
  },
);
