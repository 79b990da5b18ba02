import { after, isr, ms, sleep, spawn, uptime } from 'tickwork';
import {
  BZ_ALL,
  BZ_ERR_FULL,
  BZ_ERR_INUSE,
  BZ_ERR_PARAM,
  BZ_EventWait,
  BZ_TimerCancel,
  BZ_TimerStart,
  BZ_TimerTick,
  BZ_TimerUptime,
  type BZ_TIME,
} from 'tickwork/bz';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, untyped, type Rig } from './rig.ts';

const NOT_UNSIGNED = [...NOT_WHOLE, -1, 2 ** 32];
const ANY_EVENT = 0xffffff;

let rig: Rig;
let timer: BZ_TIME;
/** A task that notes each event that it gets. */
let pid: number;

function listen(name: string): number {
  return spawn(async () => {
    for (;;) rig.note(`${name} ${await BZ_EventWait(ANY_EVENT)}`);
  });
}

function start(options?: Parameters<typeof startRig>[0]): void {
  rig = startRig(options);
  timer = {};
  pid = listen('a');
}

beforeEach(() => start());

describe('BZ_TimerStart', () => {
  test('gives 0, and with no repeat delivers once', async () => {
    expect(BZ_TimerStart(timer, 1500, 0, pid, 4)).toBe(0);
    await rig.run(100);
    expect(rig.log).toEqual(['a 4@1.5']);
  });

  test('with a repeat delivers until it is cancelled', async () => {
    BZ_TimerStart(timer, 2000, 10_000, pid, 1);
    await rig.run(25);
    BZ_TimerCancel(timer);
    await rig.run(100);
    expect(rig.log).toEqual(['a 1@2', 'a 1@12', 'a 1@22']);
  });

  test('with an initial time of 0 delivers at once', async () => {
    BZ_TimerStart(timer, 0, 0, pid, 1);
    await rig.run(0);
    expect(rig.log).toEqual(['a 1@0']);
  });

  test('timers are independent, and each delivers to its own task only', async () => {
    BZ_TimerStart(timer, 1000, 0, pid, 1);
    BZ_TimerStart({}, 2000, 0, listen('b'), 2);
    BZ_TimerStart({}, 3000, 0, pid, 4);
    await rig.run(10);
    expect(rig.log).toEqual(['a 1@1', 'b 2@2', 'a 4@3']);
  });

  test('BZ_ALL reaches the main program and every task that exists at the expiry', async () => {
    BZ_TimerStart(timer, 2000, 0, BZ_ALL, 8);
    void BZ_EventWait(8).then((events) => rig.note(`main ${events}`));
    await rig.run(1);
    listen('b');
    await rig.run(2);
    listen('too late');
    await rig.run(10);
    expect(rig.log).toEqual(['main 8@2', 'a 8@2', 'b 8@2']);
  });

  test.for([
    [0b1100, 0b0100],
    [0x800000, 0x800000],
    [0xff000030, 0x10],
    [(1 << 31) | 2, 2],
  ])('of the mask %i delivers the lowest bit that is not reserved', async ([mask, bit]) => {
    BZ_TimerStart(timer, 1000, 0, pid, mask);
    await rig.run(1);
    expect(rig.log).toEqual([`a ${bit}@1`]);
  });

  test('refuses a mask that is empty, or has only reserved bits', () => {
    for (const bad of [0, 0x1000000, 0xff000000, 2 ** 32 + 1, ...NOT_WHOLE])
      expect(BZ_TimerStart(timer, 1, 0, pid, bad)).toBe(BZ_ERR_PARAM);
    expect(BZ_TimerCancel(timer)).toBe(0);
  });

  test('refuses a bad timer, time or pid', () => {
    for (const bad of [null, 1]) expect(BZ_TimerStart(untyped(bad), 1, 0, pid, 1)).toBe(BZ_ERR_PARAM);
    for (const bad of NOT_UNSIGNED) {
      expect([BZ_TimerStart(timer, bad, 0, pid, 1), BZ_TimerStart(timer, 1, bad, pid, 1)]).toEqual([
        BZ_ERR_PARAM,
        BZ_ERR_PARAM,
      ]);
    }
    for (const bad of [0, 99, ...NOT_WHOLE]) expect(BZ_TimerStart(timer, 1, 0, bad, 1)).toBe(BZ_ERR_PARAM);
    expect(BZ_TimerCancel(timer)).toBe(0);
  });

  test('refuses a running timer, and leaves it', async () => {
    BZ_TimerStart(timer, 5000, 0, pid, 1);
    expect(BZ_TimerStart(timer, 1000, 1000, pid, 2)).toBe(BZ_ERR_INUSE);
    await rig.run(20);
    expect(rig.log).toEqual(['a 1@5']);
  });

  test('takes a timer again that has expired, during busy code too', async () => {
    BZ_TimerStart(timer, 1000, 0, pid, 1);
    rig.hal.stall(1000);
    expect(BZ_TimerStart(timer, 1000, 0, pid, 2)).toBe(0);
    await rig.run(5);
    expect(rig.log).toEqual(['a 1@1', 'a 2@2']);
  });

  test('refuses when the kernel is full', () => {
    start({ maxTimers: 1 });
    after(ms(1), () => undefined);
    expect(BZ_TimerStart(timer, 1, 0, pid, 1)).toBe(BZ_ERR_FULL);
  });

  test('a timer whose task has ended runs on, and delivers to nobody', async () => {
    BZ_TimerStart(
      timer,
      1000,
      1000,
      spawn(() => undefined),
      1,
    );
    await rig.run(5);
    expect([rig.log, BZ_TimerCancel(timer)]).toEqual([[], 1]);
  });
});

describe('BZ_TimerCancel', () => {
  test('gives 1 for a timer on the queue, which then delivers nothing', async () => {
    BZ_TimerStart(timer, 1000, 0, pid, 1);
    expect([BZ_TimerCancel(timer), BZ_TimerCancel(timer)]).toEqual([1, 0]);
    await rig.run(10);
    expect(rig.log).toEqual([]);
  });

  test('gives 0 for anything else, and leaves the timer that took its place', async () => {
    BZ_TimerStart(timer, 1000, 0, pid, 1);
    await rig.run(1);
    BZ_TimerStart({}, 1000, 0, pid, 2);
    expect([timer, {}, null, 5].map((other) => BZ_TimerCancel(untyped(other)))).toEqual([0, 0, 0, 0]);
    await rig.run(1);
    expect(rig.log).toEqual(['a 1@1', 'a 2@2']);
  });
});

describe('BZ_TimerTick and BZ_TimerUptime', () => {
  test('timers expire only when time is fed, in an interrupt or not', async () => {
    start({ source: 'manual' });
    BZ_TimerStart(timer, 30, 1000, pid, 1);
    await rig.run(1000);
    isr(() => BZ_TimerTick(488));
    await rig.run(0);
    BZ_TimerTick(600);
    await rig.run(0);
    expect(rig.log).toEqual(['a 1@0.488', 'a 1@1.088']);
  });

  test('uptime is the sum of the ticks, with microseconds up to 999,999', () => {
    start({ source: 'manual' });
    expect([0, 999_999, 1, 0xffffffff].map((us) => (BZ_TimerTick(us), BZ_TimerUptime()))).toEqual([
      { sec: 0, usec: 0 },
      { sec: 0, usec: 999_999 },
      { sec: 1, usec: 0 },
      { sec: 4295, usec: 967_295 },
    ]);
  });

  test('a tick that is no unsigned int is refused', () => {
    start({ source: 'manual' });
    for (const bad of NOT_UNSIGNED) expect(() => BZ_TimerTick(bad)).toThrow('invalid us');
    expect(uptime()).toBe(0);
  });

  test('a tick is refused under any other source', () => {
    expect(() => BZ_TimerTick(1000)).toThrow('needs the manual source');
    expect(uptime()).toBe(0);
  });
});

describe('BZ_EventWait', () => {
  test('finds the events that came while its task was busy, each once, and leaves those not asked for', async () => {
    const task = spawn(async () => {
      await sleep(ms(10));
      rig.note(await BZ_EventWait(3));
      rig.note(await BZ_EventWait(7));
      rig.note(await BZ_EventWait(7));
    });
    BZ_TimerStart(timer, 3000, 3000, task, 1);
    BZ_TimerStart({}, 1000, 0, task, 2);
    BZ_TimerStart({}, 1000, 0, task, 4);
    await rig.run(13);
    expect(rig.log).toEqual(['3@10', '4@10', '1@12']);
  });

  test('refuses an empty mask and an interrupt', () => {
    for (const bad of [0, 0xff000000, ...NOT_WHOLE]) expect(() => BZ_EventWait(bad)).toThrow('invalid mask');
    expect(() => isr(() => BZ_EventWait(1))).toThrow('BZ_EventWait cannot block in an interrupt');
  });
});
