// The C APIs where a real interpreter's speed, RAM and ways of ending code matter.
import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOn } from '../support/targets/index.ts';

const IMPORTS = `
  import { cancelTask, spawn } from 'tickwork';
  import * as bx from 'tickwork/bx';
  import * as m from 'tickwork/microkernel';
  import * as r from 'tickwork/rtems';
  import * as z from 'tickwork/zephyr';`;

const RTEMS_TIMER = `
  const out = {};
  r.rtems_timer_create(r.rtems_build_name('T', 'I', 'M', 'E'), out);
  const id = out.value;`;

const OVERRUNS = `${RTEMS_TIMER}
  r.rtems_timer_initiate_server(1, 0, 0);
  let fired = 0;
  const count = () => void fired++;
  function overrun(name, start, change) {
    start();
    for (const end = getTime() + 0.08; getTime() < end; );
    const before = fired;
    change();
    console.log(name, fired - before);
  }
  const timer = z.K_TIMER_DEFINE(count, null);
  const work = z.K_WORK_DELAYABLE_DEFINE(count);
  const action = bx.BX_TIME_INIT();
  bx.BX_TimerAction(action, count);
  spawn(() => {
    overrun('plain', () => r.rtems_timer_fire_after(id, 60, count, null), () => r.rtems_timer_cancel(id));
    overrun('server', () => r.rtems_timer_server_fire_after(id, 60, count, null), () => r.rtems_timer_cancel(id));
    overrun('zephyr', () => z.k_timer_start(timer, z.K_MSEC(60), z.K_NO_WAIT), () => z.k_timer_stop(timer));
    overrun('work', () => z.k_work_schedule(work, z.K_MSEC(60)), () => z.k_work_cancel_delayable(work));
    overrun('bx', () => bx.BX_TimerStart(action, 60000, 0), () => bx.BX_TimerCancel(action));
    console.log('@done');
  });`;

const RESTARTS = `
  const deadlines = [];
  const timer = z.K_TIMER_DEFINE(() => {
    z.k_timer_start(timer, z.K_MSEC(40), z.K_NO_WAIT);
    if (deadlines.push(z.k_timer_expires_ticks(timer)) < 6) return;
    z.k_timer_stop(timer);
    console.log(deadlines.map((tick) => tick - deadlines[0]).join());
    console.log('@done');
  }, null);
  z.k_timer_start(timer, z.K_MSEC(200), z.K_NO_WAIT);`;

const TIME_OUTS = `
  const sem = z.K_SEM_DEFINE(0, 1);
  const semaphore = m.DEFINE_SEMAPHORE();
  spawn(async () => {
    for (let round = 0; round < 8; round++) {
      await z.k_sem_take(sem, z.K_MSEC(1));
      await m.task_sem_take(semaphore, 1);
      await r.rtems_event_receive(1, r.RTEMS_WAIT, 1, {});
      const waiter = spawn(() => bx.BX_EventWait(1));
      await m.task_sleep(1);
      cancelTask(waiter);
      await z.k_msleep(100);
      if (round === 2 || round === 7) console.log(process.memory().usage);
    }
    console.log('@done');
  });`;

/** Each breaks a handler off, with neither catch nor finally. */
const BREAKS = {
  'a full RAM': 'function broken() { for (const all = []; ; ) all.push(new Uint8Array(200)); }',
  'a full stack': 'function broken() { return 1 + broken(); }',
};

const SURVIVORS = `${RTEMS_TIMER}
  r.rtems_timer_initiate_server(1, 0, 0);
  const step = (next) => () => (next(), broken());
  const waited = z.K_TIMER_DEFINE(broken, null);
  const last = z.K_WORK_DEFINE(async () => {
    console.log('alive: work queue');
    z.k_timer_start(waited, z.K_MSEC(50), z.K_NO_WAIT);
    console.log('alive: waiter', await z.k_timer_status_sync(waited));
    console.log('@done');
  });
  const served = () => {
    console.log('alive: server');
    z.k_work_submit(z.K_WORK_DEFINE(step(() => z.k_work_submit(last))));
  };
  r.rtems_timer_server_fire_after(id, 50, step(() => r.rtems_timer_server_fire_after(id, 1, served, null)), null);`;

describeOn(['pico-off-usb'], 'the C APIs', (target) => {
  const run = async (source: string) => (await target.run(await buildText(IMPORTS + source, target.boardId))).lines;

  test('deliver a deadline that passed in busy code, inside the call that changes its timer', async () => {
    expect(await run(OVERRUNS)).toEqual(['plain 1', 'server 1', 'zephyr 1', 'work 1', 'bx 1']);
  });

  test('keep an exact period for a timer that starts itself again', async () => {
    expect(await run(RESTARTS)).toEqual(['0,40,80,120,160,200']);
  });

  test('give back the RAM of waits that time out or are cancelled', async () => {
    const [early, late] = (await run(TIME_OUTS)).map(Number);
    expect(early).toBeGreaterThan(0);
    expect(late - early).toBeLessThan(5);
  });

  test.for(Object.entries(BREAKS))('go on after %s has broken a routine off', async ([, broken]) => {
    const lines = await run(broken + SURVIVORS);
    expect(lines.filter((line) => line.startsWith('alive'))).toEqual([
      'alive: server',
      'alive: work queue',
      'alive: waiter 1',
    ]);
    expect(lines.filter((line) => /^Uncaught .*(broken off|recursion)/.test(line))).toHaveLength(3);
  });
});

describeOn(['pico-off-usb'], 'the work queue', (target) => {
  test('goes on after Ctrl-C has ended an endless handler', async () => {
    const source = `
      z.k_work_submit(z.K_WORK_DEFINE(() => { console.log('spinning'); for (;;); }));
      z.k_work_submit(z.K_WORK_DEFINE(() => console.log('the next item runs')));`;
    const board = await target.start(await buildText(IMPORTS + source, target.boardId));
    await board.waitFor(/spinning/);
    // The first Ctrl-C enters Espruino's debugger, and the second breaks the code off.
    for (let presses = 0; presses < 2; presses++) {
      board.write('\x03');
      await board.run(0.6);
    }
    expect(board.lines.join('\n')).toMatch(/broken off.* in sysworkq[^]*the next item runs/);
  });
});

describeOn(['rp2040'], 'at 100 Hz', (target) => {
  test('a task that synchronises, and then a work item, each see every period', async () => {
    const source = `
      const period = z.K_MSEC(10);
      let runs = 0;
      const work = z.K_WORK_DEFINE(() => void runs++);
      const bare = z.K_TIMER_DEFINE(null, null);
      const feeder = z.K_TIMER_DEFINE(() => z.k_work_submit(work), null);
      spawn(async () => {
        let rounds = 0;
        z.k_work_submit(work);
        z.k_timer_start(bare, z.K_MSEC(50), period);
        for (let passed = 0; passed < 30; rounds++) passed += await z.k_timer_status_sync(bare);
        z.k_timer_stop(bare);
        runs = 0;
        z.k_timer_start(feeder, z.K_MSEC(30), period);
        await z.k_msleep(300);
        z.k_timer_stop(feeder);
        await z.k_msleep(30);
        console.log(30 - rounds, z.k_timer_status_get(feeder) - runs, runs > 20);
        console.log('@done');
      });`;
    const { lines } = await target.run(await buildText(IMPORTS + source, target.boardId));
    expect(lines).toEqual([expect.stringMatching(/^0 [01] true$/)]);
  });
});
