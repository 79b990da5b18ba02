// What the C kernels do when code runs late: deadlines that pass in busy code, late routines, and negative times.
import { after, cancelTask, isr, ms, spawn } from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as micro from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { beforeEach, describe, expect, test } from 'vitest';
import { startRig, thrower, type Rig } from './rig.ts';

const { K_MSEC, K_NO_WAIT, k_timer_start } = zephyr;
const noon = (second) => ({ year: 2030, month: 6, day: 15, hour: 12, minute: 0, second, ticks: 0 });

let rig: Rig;
let id: number;
const fired = () => rig.note('fired');

function createTimer() {
  const out = {};
  rtems.rtems_timer_create(rtems.rtems_build_name('D', 'E', 'A', 'D'), out);
  return out.value;
}

beforeEach(() => {
  rig = startRig();
  id = createTimer();
  rtems.rtems_timer_initiate_server(1, 0, 0);
  rtems.rtems_clock_set(noon(0));
});

const RTEMS_STARTS = {
  fire_after: () => rtems.rtems_timer_fire_after(id, 1000, fired, null),
  server_fire_after: () => rtems.rtems_timer_server_fire_after(id, 1000, fired, null),
  fire_when: () => rtems.rtems_timer_fire_when(id, noon(1), fired, null),
  server_fire_when: () => rtems.rtems_timer_server_fire_when(id, noon(1), fired, null),
};
const RTEMS_CHANGES = {
  cancel: () => rtems.rtems_timer_cancel(id),
  delete: () => rtems.rtems_timer_delete(id),
  reset: () => rtems.rtems_timer_reset(id),
  'a new start': () => rtems.rtems_timer_fire_after(id, 9000, fired, null),
  'a step back': () => rtems.rtems_clock_set(noon(0)),
};

function zephyrCase(change) {
  const timer = zephyr.K_TIMER_DEFINE(fired, () => rig.note('stop function'));
  k_timer_start(timer, K_MSEC(1000), K_NO_WAIT);
  return () => change(timer);
}

function workCase(change) {
  const work = zephyr.K_WORK_DELAYABLE_DEFINE(fired);
  zephyr.k_work_schedule(work, K_MSEC(1000));
  return () => change(work);
}

function bxCase(change) {
  const timer = bx.BX_TIME_INIT();
  bx.BX_TimerAction(timer, fired);
  bx.BX_TimerStart(timer, 1e6, 0);
  return () => change(timer);
}

/** Each starts a timer of one second, and returns a call that changes it. */
const CASES = {
  k_timer_stop: () => zephyrCase(zephyr.k_timer_stop),
  k_timer_start: () => zephyrCase((timer) => k_timer_start(timer, K_MSEC(9000), K_NO_WAIT)),
  k_timer_init: () => zephyrCase((timer) => zephyr.k_timer_init(timer, null, null)),
  k_work_cancel_delayable: () => workCase(zephyr.k_work_cancel_delayable),
  k_work_reschedule: () => workCase((work) => zephyr.k_work_reschedule(work, K_MSEC(9000))),
  k_work_schedule: () => workCase((work) => expect(zephyr.k_work_schedule(work, K_MSEC(9000))).toBe(1)),
  BX_TimerCancel: () => bxCase(bx.BX_TimerCancel),
  BX_TimerReload: () => bxCase((timer) => bx.BX_TimerReload(timer, 9e6)),
  BX_TimerAction: () => bxCase((timer) => bx.BX_TimerAction(timer, null)),
  BX_TimerInit: () => bxCase(bx.BX_TimerInit),
};
for (const [startName, start] of Object.entries(RTEMS_STARTS)) {
  for (const [name, change] of Object.entries(RTEMS_CHANGES))
    CASES[`${startName}, then ${name}`] = () => (start(), change);
}

describe('a deadline that passed while a task was busy', () => {
  test.for(Object.keys(CASES))('is delivered once, inside the call: %s', async (name) => {
    const change = CASES[name]();
    spawn(() => {
      rig.hal.stall(1.5e6);
      change();
      rig.note('changed');
    });
    await rig.run(2000);
    expect(rig.log).toEqual(['fired@1500', 'changed@1500']);
  });

  test.for(
    Object.entries({
      task_timer_stop: micro.task_timer_stop,
      task_timer_free: micro.task_timer_free,
      task_timer_restart: (timer) => micro.task_timer_restart(timer, 9000, 0),
      task_timer_start: (timer) => micro.task_timer_start(timer, 9000, 0, micro.DEFINE_SEMAPHORE()),
    }),
  )('has given its semaphore: %s', ([, change]) => {
    const [timer, semaphore] = [micro.task_timer_alloc(), micro.DEFINE_SEMAPHORE()];
    micro.task_timer_start(timer, 50, 0, semaphore);
    rig.hal.stall(60_000);
    change(timer);
    expect(micro.task_sem_count_get(semaphore)).toBe(1);
  });

  test('has sent its event: BZ_TimerCancel', async () => {
    const timer = {};
    bz.BZ_TimerStart(timer, 1000, 0, bz.BZ_ALL, 4);
    rig.hal.stall(2000);
    expect([bz.BZ_TimerCancel(timer), await bz.BZ_EventWait(4)]).toEqual([0, 4]);
  });

  test('has timed a wait out before a later give or send reaches it', async () => {
    const [sem, semaphore] = [zephyr.K_SEM_DEFINE(0, 1), micro.DEFINE_SEMAPHORE()];
    const gives = [() => zephyr.k_sem_give(sem), () => micro.task_sem_give(semaphore)];
    const waits = [() => zephyr.k_sem_take(sem, K_MSEC(5)), () => micro.task_sem_take(semaphore, 5)];
    waits.push(() => rtems.rtems_event_receive(1, 0, 5, {}));
    for (const [index, wait] of waits.entries()) {
      const task = rig.noteOutcome('gave', wait);
      await rig.run(0);
      rig.hal.stall(10_000);
      (gives[index] ?? (() => rtems.rtems_event_send(task, 1)))();
      await rig.run(0);
    }
    expect(rig.log).toEqual(['gave -11@10', 'gave 2@20', 'gave 6@30']);
  });

  test.for(['k_timer_stop', 'BX_TimerCancel', 'k_work_cancel_delayable', 'server_fire_after, then cancel'])(
    'is still withdrawn from inside an expiry function: %s',
    async (name) => {
      after(ms(999), () => void change());
      const change = CASES[name]();
      rig.hal.stall(1.5e6);
      await rig.run(2000);
      expect(rig.log.filter((line) => line.startsWith('fired'))).toEqual([]);
    },
  );
});

describe('a server routine that a directive delivers', () => {
  function overrun(routine) {
    rtems.rtems_timer_server_fire_after(id, 5, routine, null);
    rig.hal.stall(10_000);
    rtems.rtems_timer_cancel(id);
  }

  test('comes before the directive, so a cancel undoes its reset', async () => {
    overrun(() => (fired(), rtems.rtems_timer_reset(id)));
    await rig.run(100);
    expect(rig.log).toEqual(['fired@10']);
  });

  test('runs as the server, which a cancellation of the caller does not reach', async () => {
    const selves = [];
    const task = spawn(async () => {
      overrun(async () => {
        selves.push(rtems.rtems_task_self());
        rig.note(`woke ${await rtems.rtems_task_wake_after(5)}`);
        selves.push(rtems.rtems_task_self());
      });
      rig.note(rtems.rtems_task_self() === task);
      cancelTask(task);
    });
    await rig.run(100);
    expect(rig.log).toEqual(['true@10', 'woke 0@15']);
    expect(selves[0]).toBe(selves[1]);
    expect(selves[0]).not.toBe(task);
  });

  test('keeps the routines behind it waiting while it blocks', async () => {
    rtems.rtems_timer_server_fire_after(createTimer(), 7, fired, null);
    overrun(() => rtems.rtems_task_wake_after(20));
    await rig.run(100);
    expect(rig.log).toEqual(['fired@30']);
  });

  test.for([thrower('broken'), async () => thrower('broken')()])('is reported once if it fails', async (routine) => {
    overrun(routine);
    RTEMS_STARTS.server_fire_after();
    await rig.run(2000);
    expect([rig.takeErrors(), rig.log]).toEqual([['DEAD: broken'], ['fired@1010']]);
  });
});

/** Each starts a one-shot of 10 ms that calls `work` and then starts itself again. */
const CHAINS = {
  zephyr(work, delay = K_MSEC(10)) {
    const timer = zephyr.K_TIMER_DEFINE(() => (work(), k_timer_start(timer, delay, K_NO_WAIT)), null);
    k_timer_start(timer, delay, K_NO_WAIT);
  },
  rtems: (work) => rtems.rtems_timer_fire_after(id, 10, () => (work(), rtems.rtems_timer_reset(id)), null),
};

describe.for(Object.keys(CHAINS))('a %s timer that starts itself again', (api) => {
  test('keeps an exact period, however long its function takes', async () => {
    CHAINS[api](() => (fired(), rig.hal.stall(3500)));
    await rig.run(35);
    expect(rig.log).toEqual(['fired@10', 'fired@20', 'fired@30']);
  });

  test('makes up for a stall, and keeps its phase', async () => {
    CHAINS[api](fired);
    rig.hal.stall(45_000);
    await rig.run(10);
    expect(rig.log).toEqual([...Array(4).fill('fired@45'), 'fired@50']);
  });

  test('does not hold other timers up when it cannot keep up', async () => {
    let lateness;
    CHAINS[api](() => lateness === undefined && rig.hal.stall(20_000));
    after(ms(2000), () => (lateness = rig.hal.now() - 2e6));
    await rig.run(5000);
    expect(lateness).toBeLessThanOrEqual(60_000);
  });
});

test('a start from isr, or from a task after an expiry, counts from the present', async () => {
  const timer = zephyr.K_TIMER_DEFINE(fired, null);
  after(ms(1), () => undefined);
  await rig.run(50);
  isr(() => k_timer_start(timer, K_MSEC(10), K_NO_WAIT));
  rtems.rtems_timer_fire_after(id, 20, fired, null);
  await rig.run(50);
  expect(rig.log).toEqual(['fired@60', 'fired@70']);
});

describe('a negative time', () => {
  test.for(['K_USEC', 'K_MSEC', 'K_SECONDS', 'K_MINUTES', 'K_HOURS', 'K_TIMEOUT_ABS_MS', 'K_TIMEOUT_ABS_TICKS'])(
    'is zero in %s',
    async (macro) => {
      await rig.run(5);
      k_timer_start(zephyr.K_TIMER_DEFINE(fired, null), zephyr[macro](-1), K_MSEC(-1));
      await rig.run(50);
      expect(rig.log).toEqual(['fired@5']);
    },
  );

  test('is zero in a sleep', async () => {
    for (const sleep of [zephyr.k_msleep, zephyr.k_usleep, micro.task_sleep]) rig.noteOutcome('gave', () => sleep(-7));
    await rig.run(0);
    expect(rig.log).toEqual(['gave 0@0', 'gave 0@0', 'gave undefined@0']);
  });

  test('of one tick is K_FOREVER, as in C', () => {
    expect(zephyr.K_TICKS(zephyr.K_TICKS_FOREVER)).toBe(zephyr.K_FOREVER);
    expect(zephyr.K_TICKS(-2)).toEqual(zephyr.K_TICKS(0));
  });
});
