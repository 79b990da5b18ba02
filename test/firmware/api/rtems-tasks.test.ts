// RTEMS's events, and suspending and resuming tasks.
import { after, cancelTask, isr, ms, nextExpiry, sleep, spawn } from 'tickwork';
import * as r from 'tickwork/rtems';
import { RTEMS_EVENT_ANY, RTEMS_NO_WAIT, RTEMS_SELF, RTEMS_WAIT } from 'tickwork/rtems';
import { rtems_event_receive, rtems_event_send, rtems_task_resume, rtems_task_suspend } from 'tickwork/rtems';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, type Rig } from './rig.ts';

let rig: Rig;

beforeEach(() => void (rig = startRig()));

const text = (code) => r.rtems_status_text(code).slice('RTEMS_'.length);

function receiveNow(events, options = 0) {
  const out = {};
  return [text(rtems_event_receive(events, options | RTEMS_NO_WAIT, 0, out)), out.value];
}

function spawnReceiver(events, options, ticks) {
  return spawn(async () => {
    const out = {};
    rig.note(`${text(await rtems_event_receive(events, options, ticks, out))} ${out.value}`);
    rig.note(`left ${receiveNow(r.RTEMS_PENDING_EVENTS)[1]}`);
  });
}

describe('events', () => {
  test('the constants have their C values', () => {
    expect([RTEMS_WAIT, RTEMS_NO_WAIT, r.RTEMS_EVENT_ALL, RTEMS_EVENT_ANY]).toEqual([0, 1, 0, 2]);
    expect([r.RTEMS_NO_TIMEOUT, r.RTEMS_DEFAULT_OPTIONS, RTEMS_SELF, r.RTEMS_ALL_EVENTS]).toEqual([
      0,
      0,
      0,
      2 ** 32 - 1,
    ]);
    for (let bit = 0; bit < 32; bit++) expect(r[`RTEMS_EVENT_${bit}`]).toBe(2 ** bit);
  });

  test('without a wait, a condition that is not met shows what is there and takes nothing', () => {
    expect(receiveNow(1, RTEMS_EVENT_ANY)).toEqual(['UNSATISFIED', 0]);
    rtems_event_send(RTEMS_SELF, 0b1001);
    expect(receiveNow(0b0011)).toEqual(['UNSATISFIED', 1]);
    expect(receiveNow(r.RTEMS_PENDING_EVENTS)).toEqual(['SUCCESSFUL', 0b1001]);
    expect(receiveNow(0b0011, RTEMS_EVENT_ANY)).toEqual(['SUCCESSFUL', 1]);
    expect(receiveNow(r.RTEMS_ALL_EVENTS, RTEMS_EVENT_ANY)).toEqual(['SUCCESSFUL', 0b1000]);
  });

  test('the top bit works signed or unsigned', () => {
    rtems_event_send(RTEMS_SELF, r.RTEMS_EVENT_31 | r.RTEMS_EVENT_0);
    expect(receiveNow(r.RTEMS_EVENT_31 | r.RTEMS_EVENT_0)).toEqual(['SUCCESSFUL', 2 ** 31 + 1]);
  });

  test.for([
    ['all', r.RTEMS_EVENT_ALL, ['SUCCESSFUL 3@9', 'left 4@9']],
    ['any', RTEMS_EVENT_ANY, ['SUCCESSFUL 1@5', 'left 4@5']],
  ])('a wait for %s takes only what it asked for', async ([, options, expected]) => {
    const task = spawnReceiver(0b011, options, r.RTEMS_NO_TIMEOUT);
    after(ms(5), () => rtems_event_send(task, 0b101));
    after(ms(9), () => rtems_event_send(task, 0b010));
    await rig.run(20);
    expect(rig.log).toEqual(expected);
  });

  test('the send that satisfies a wait settles what it gets, and frees its timer', async () => {
    const task = spawnReceiver(0b11, RTEMS_EVENT_ANY, 50);
    await rig.run(1);
    rtems_event_send(task, 0b01);
    rtems_event_send(task, 0b11);
    await rig.run(0);
    expect([rig.log, nextExpiry()]).toEqual([['SUCCESSFUL 1@1', 'left 3@1'], Infinity]);
  });

  test('a wait times out at the Nth tick boundary, and keeps the events that came', async () => {
    await rig.run(0.5);
    rtems_event_send(spawnReceiver(0b11, RTEMS_WAIT, 10), 0b10);
    await rig.run(20);
    expect(rig.log).toEqual(['TIMEOUT undefined@10', 'left 2@10']);
  });

  test('can be polled by a task that never yields', () => {
    after(ms(3), () => rtems_event_send(r.rtems_task_self(), 1));
    while (receiveNow(1)[0] !== 'SUCCESSFUL');
    expect(rig.hal.now()).toBe(3000);
  });

  test('each misuse has its code', async () => {
    const ended = spawn(() => undefined);
    await rig.run(0);
    for (const bad of [ended, 99, ...NOT_WHOLE]) expect(text(rtems_event_send(bad, 1))).toBe('INVALID_ID');
    for (const bad of NOT_WHOLE) {
      const codes = [rtems_event_send(0, bad), await rtems_event_receive(bad, 0, 0, {})];
      codes.push(await rtems_event_receive(1, 0, bad, {}));
      expect(codes.map(text)).toEqual(Array(3).fill('INVALID_NUMBER'));
    }
    expect(text(await rtems_event_receive(1, 0, 0, null))).toBe('INVALID_ADDRESS');
    expect(text(isr(() => rtems_event_receive(1, 0, 0, {})))).toBe('INCORRECT_STATE');
    startRig({ maxTimers: 1 });
    after(ms(1), () => 0);
    expect(text(await rtems_event_receive(1, 0, 5, {}))).toBe('TOO_MANY');
  });
});

describe('a task that suspends itself', () => {
  test.for([() => RTEMS_SELF, r.rtems_task_self])('waits for a resume', async (self) => {
    const task = rig.noteOutcome('resumed', () => rtems_task_suspend(self()));
    after(ms(5), () =>
      rig.note([rtems_task_suspend(task), rtems_task_resume(task), rtems_task_resume(task)].map(text)),
    );
    await rig.run(10);
    expect(rig.log).toEqual(['ALREADY_SUSPENDED,SUCCESSFUL,INCORRECT_STATE@5', 'resumed 0@5']);
  });

  test('does not remember a resume that came before', async () => {
    const task = rig.noteOutcome('resumed', () => rtems_task_suspend(RTEMS_SELF));
    expect(text(rtems_task_resume(task))).toBe('INCORRECT_STATE');
    await rig.run(10);
    expect(rig.log).toEqual([]);
  });
});

describe('a task that another suspends', () => {
  test('does not start until it is resumed, and others do', async () => {
    const [first, second] = ['first', 'second', 'third'].map((name) => spawn(() => rig.note(name)));
    expect([first, second, first].map(rtems_task_suspend).map(text)).toEqual([
      'SUCCESSFUL',
      'SUCCESSFUL',
      'ALREADY_SUSPENDED',
    ]);
    after(ms(5), () => rtems_task_resume(second));
    after(ms(9), () => rtems_task_resume(first));
    await rig.run(10);
    expect(rig.log).toEqual(['third@0', 'second@5', 'first@9']);
  });

  test.for([
    [5, 'woke 0@10'],
    [25, 'woke 0@25'],
  ])('goes on waiting, and runs once both have ended: resumed at %i', async ([time, expected]) => {
    const task = rig.noteOutcome('woke', () => r.rtems_task_wake_after(10));
    after(ms(1), () => rtems_task_suspend(task));
    after(ms(time), () => rtems_task_resume(task));
    await rig.run(50);
    expect(rig.log).toEqual([expected]);
  });

  test.for([0, 1, 20])('is released by cancelTask at %i ms, which rejects exactly one wait', async (time) => {
    const task = spawn(async () => {
      for (const delay of [10, 30]) await sleep(ms(delay)).catch((error) => rig.note(error.name));
      await sleep(ms(1));
      rig.note('end');
    });
    if (time) await rig.run(0);
    rtems_task_suspend(task);
    if (time) await rig.run(time);
    cancelTask(task);
    expect(text(rtems_task_resume(task))).toBe('INCORRECT_STATE');
    await rig.run(100);
    expect(rig.log).toEqual([`CancelledError@${time}`, `end@${time < 10 ? time + 31 : time + 1}`]);
  });

  test('is forgotten by a boot', async () => {
    rtems_task_suspend(spawn(() => undefined));
    rig = startRig();
    spawn(() => rig.note('ran'));
    await rig.run(0);
    expect(rig.log).toEqual(['ran@0']);
  });
});

test('suspend and resume refuse what is no task, and an interrupt cannot suspend itself', () => {
  for (const bad of [99, ...NOT_WHOLE])
    expect([rtems_task_suspend(bad), rtems_task_resume(bad)].map(text)).toEqual(['INVALID_ID', 'INVALID_ID']);
  expect(text(isr(() => rtems_task_suspend(RTEMS_SELF)))).toBe('INCORRECT_STATE');
});
