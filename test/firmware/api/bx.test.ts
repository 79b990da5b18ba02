import { after, isr, ms, sleep, spawn, uptime, withTimeout } from 'tickwork';
import {
  BX_ERR_CONTEXT,
  BX_ERR_FULL,
  BX_ERR_INACTIVE,
  BX_ERR_INUSE,
  BX_ERR_OBJECT,
  BX_ERR_PARAM,
  BX_EventWait,
  BX_ProcSelf,
  BX_SignalSend,
  BX_TIME_INIT,
  BX_TimerAction,
  BX_TimerCancel,
  BX_TimerInit,
  BX_TimerReload,
  BX_TimerSleep,
  BX_TimerStart,
  BX_TimerTick,
  BX_TimerUptime,
  type BX_TIME,
} from 'tickwork/bx';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, thrower, untyped, type Rig } from './rig.ts';

const NOT_UNSIGNED = [...NOT_WHOLE, -1, 2 ** 32];

let rig: Rig;
/** Notes `action`. */
let timer: BX_TIME;

function tick(usec: number): number {
  return isr(() => BX_TimerTick(usec));
}

beforeEach(() => {
  rig = startRig();
  timer = BX_TIME_INIT();
  BX_TimerAction(timer, () => rig.note('action'));
});

test('the error codes are distinct negative numbers', () => {
  const codes = [BX_ERR_OBJECT, BX_ERR_PARAM, BX_ERR_CONTEXT, BX_ERR_INUSE, BX_ERR_INACTIVE, BX_ERR_FULL];
  expect(new Set(codes.filter((code) => code < 0)).size).toBe(6);
});

describe('initialising', () => {
  test('either way gives an idle timer, which can run without an action', async () => {
    const plain = {};
    BX_TimerInit(plain);
    for (const each of [plain, BX_TIME_INIT()]) {
      expect([BX_TimerCancel(each), BX_TimerStart(each, 1000, 0)]).toEqual([0, 1]);
      await rig.run(1);
      expect(BX_TimerCancel(each)).toBe(0);
    }
  });

  test('removes the action of an idle timer', async () => {
    BX_TimerInit(timer);
    BX_TimerStart(timer, 1000, 0);
    await rig.run(5);
    expect(rig.log).toEqual([]);
  });

  test('throws for a running timer, which runs on, and for no object', async () => {
    BX_TimerStart(timer, 1000, 0);
    expect(() => BX_TimerInit(timer)).toThrow('BX_TIME is running');
    expect(() => BX_TimerInit(untyped(null))).toThrow('invalid timer');
    await rig.run(5);
    expect(rig.log).toEqual(['action@1']);
  });

  test.for(
    Object.entries({
      BX_TimerAction: (bad: BX_TIME) => BX_TimerAction(bad, () => undefined),
      BX_TimerStart: (bad: BX_TIME) => BX_TimerStart(bad, 0, 0),
      BX_TimerReload: (bad: BX_TIME) => BX_TimerReload(bad, 1),
      BX_TimerCancel,
    }),
  )('%s gives BX_ERR_OBJECT without it', ([, call]) => {
    for (const bad of [{}, null, undefined, 3, 'timer']) expect(call(untyped(bad))).toBe(BX_ERR_OBJECT);
  });
});

describe('the action', () => {
  test('is called with its two parameters, in interrupt context', async () => {
    expect(BX_TimerAction(timer, (first, second) => rig.note([first, second, BX_TimerSleep(1)]), 'a', 2)).toBe(1);
    BX_TimerStart(timer, 1000, 0);
    await rig.run(5);
    expect(rig.log).toEqual([`a,2,${BX_ERR_CONTEXT}@1`]);
  });

  test('can be changed or removed while the timer runs, which keeps its phase', async () => {
    BX_TimerStart(timer, 10_000, 10_000);
    await rig.run(15);
    BX_TimerAction(timer, null);
    await rig.run(10);
    BX_TimerAction(timer, rig.note, 'changed');
    await rig.run(10);
    expect(rig.log).toEqual(['action@10', 'changed@30']);
  });

  test('must be a function', async () => {
    for (const bad of [undefined, 'f', 1]) expect(BX_TimerAction(timer, untyped(bad))).toBe(BX_ERR_PARAM);
    BX_TimerStart(timer, 1000, 0);
    await rig.run(1);
    expect(rig.log).toEqual(['action@1']);
  });

  test('that throws is reported by name, and its timer runs on', async () => {
    timer.name = 'poll';
    BX_TimerAction(timer, thrower('broken'));
    BX_TimerStart(timer, 1000, 1000);
    await rig.run(2);
    expect(rig.takeErrors()).toEqual(['poll: broken', 'poll: broken']);
  });
});

describe('BX_TimerStart', () => {
  test('with no period expires once, and can then be started again', async () => {
    expect(BX_TimerStart(timer, 1500, 0)).toBe(1);
    await rig.run(10);
    expect(BX_TimerStart(timer, 1, 0)).toBe(1);
    await rig.run(10);
    expect(rig.log).toEqual(['action@1.5', 'action@10.001']);
  });

  test('with a period repeats', async () => {
    BX_TimerStart(timer, 3000, 10_000);
    await rig.run(25);
    expect(rig.log).toEqual(['action@3', 'action@13', 'action@23']);
  });

  test('a period makes up for a late expiry, and for missed ones', async () => {
    BX_TimerStart(timer, 10_000, 10_000);
    rig.hal.stall(27_000);
    await rig.run(5);
    expect(rig.log).toEqual(['action@27', 'action@27', 'action@30']);
  });

  test('a start from the action does not make up for lateness', async () => {
    BX_TimerAction(timer, () => rig.note(BX_TimerStart(timer, 10_000, 0)));
    BX_TimerStart(timer, 10_000, 0);
    rig.hal.stall(14_000);
    await rig.run(15);
    expect(rig.log).toEqual(['1@14', '1@24']);
  });

  test('gives BX_ERR_INUSE for a running timer, and leaves it', async () => {
    BX_TimerStart(timer, 5000, 0);
    expect(BX_TimerStart(timer, 1000, 1000)).toBe(BX_ERR_INUSE);
    await rig.run(20);
    expect(rig.log).toEqual(['action@5']);
  });

  test('finds a timer free that has expired during busy code', () => {
    BX_TimerStart(timer, 5000, 0);
    rig.hal.stall(5000);
    expect([BX_TimerStart(timer, 5000, 0), rig.log]).toEqual([1, ['action@5']]);
  });

  test('gives BX_ERR_PARAM for an expiry of 0, and for times that are no unsigned int', () => {
    for (const bad of [0, ...NOT_UNSIGNED]) expect(BX_TimerStart(timer, bad, 0)).toBe(BX_ERR_PARAM);
    for (const bad of NOT_UNSIGNED) expect(BX_TimerStart(timer, 1, bad)).toBe(BX_ERR_PARAM);
    expect(BX_TimerCancel(timer)).toBe(0);
  });

  test('has no fixed number of timers', async () => {
    for (let count = 1; count <= 2000; count++) BX_TimerStart({ ...timer }, count, 0);
    await rig.run(2);
    expect(rig.log).toHaveLength(2000);
  });

  test('gives BX_ERR_FULL when the kernel is full', () => {
    rig = startRig({ maxTimers: 1 });
    after(ms(1), () => undefined);
    expect([BX_TimerStart(timer, 1, 0), BX_TimerCancel(timer)]).toEqual([BX_ERR_FULL, 0]);
  });
});

describe('BX_TimerReload', () => {
  test('holds off a silence timer while characters come', async () => {
    BX_TimerStart(timer, 5000, 0);
    for (let character = 0; character < 10; character++) {
      await rig.run(4);
      expect(BX_TimerReload(timer, 5000)).toBe(1);
    }
    await rig.run(100);
    expect(rig.log).toEqual(['action@45']);
  });

  test('can bring the expiry forward, and keeps the period', async () => {
    BX_TimerStart(timer, 100_000, 10_000);
    BX_TimerReload(timer, 2000);
    await rig.run(15);
    expect(rig.log).toEqual(['action@2', 'action@12']);
  });

  test('with 0 loads the period', async () => {
    BX_TimerStart(timer, 5000, 10_000);
    await rig.run(3);
    expect(BX_TimerReload(timer, 0)).toBe(1);
    await rig.run(21);
    expect(rig.log).toEqual(['action@13', 'action@23']);
  });

  test('with 0 and no period gives 0, and leaves the timer', async () => {
    BX_TimerStart(timer, 1000, 1000);
    BX_TimerCancel(timer);
    BX_TimerStart(timer, 5000, 0);
    await rig.run(3);
    expect(BX_TimerReload(timer, 0)).toBe(0);
    await rig.run(20);
    expect(rig.log).toEqual(['action@5']);
  });

  test('gives BX_ERR_INACTIVE for a timer that is new, cancelled or expired', () => {
    expect(BX_TimerReload(timer, 1)).toBe(BX_ERR_INACTIVE);
    BX_TimerStart(timer, 1000, 1000);
    BX_TimerCancel(timer);
    expect(BX_TimerReload(timer, 0)).toBe(BX_ERR_INACTIVE);
    BX_TimerStart(timer, 1000, 0);
    rig.hal.stall(1000);
    expect([BX_TimerReload(timer, 1), rig.log]).toEqual([BX_ERR_INACTIVE, ['action@1']]);
  });

  test('gives BX_ERR_PARAM for a value that is no unsigned int', async () => {
    BX_TimerStart(timer, 5000, 0);
    for (const bad of NOT_UNSIGNED) expect(BX_TimerReload(timer, bad)).toBe(BX_ERR_PARAM);
    await rig.run(10);
    expect(rig.log).toEqual(['action@5']);
  });
});

describe('BX_TimerCancel', () => {
  test('gives 1 and then 0, calls no action and keeps it for the next start', async () => {
    BX_TimerStart(timer, 1000, 1000);
    expect([BX_TimerCancel(timer), BX_TimerCancel(timer)]).toEqual([1, 0]);
    await rig.run(10);
    BX_TimerStart(timer, 1000, 0);
    await rig.run(10);
    expect(rig.log).toEqual(['action@11']);
  });

  test('first delivers an expiry that was due and not yet served', async () => {
    BX_TimerStart(timer, 1000, 0);
    rig.hal.stall(2000);
    expect([BX_TimerCancel(timer), rig.log.length]).toEqual([0, 1]);
    await rig.run(10);
    expect(rig.log).toHaveLength(1);
  });

  test('from the action ends a periodic timer', async () => {
    BX_TimerAction(timer, () => rig.note(BX_TimerCancel(timer)));
    BX_TimerStart(timer, 1000, 1000);
    await rig.run(10);
    expect(rig.log).toEqual(['1@1']);
  });
});

describe('BX_TimerTick', () => {
  beforeEach(() => void (rig = startRig({ source: 'manual' })));

  test('is the only thing that moves time, by any steps', async () => {
    BX_TimerStart(timer, 30, 0);
    await rig.run(1000);
    expect(rig.log).toEqual([]);
    expect([488, 1, 0x7fffffff].map(tick)).toEqual([1, 1, 1]);
    expect([rig.log, uptime()]).toEqual([['action@0.488'], 489 + 0x7fffffff]);
  });

  test('gives BX_ERR_CONTEXT outside an interrupt', () => {
    expect([BX_TimerTick(1), BX_TimerTick(0), uptime()]).toEqual([BX_ERR_CONTEXT, BX_ERR_CONTEXT, 0]);
  });

  test('gives BX_ERR_CONTEXT under any other source', () => {
    rig = startRig();
    expect([tick(1000), uptime()]).toEqual([BX_ERR_CONTEXT, 0]);
  });

  test('gives BX_ERR_PARAM outside 1 to 0x7fffffff', () => {
    for (const bad of [0, 0x80000000, ...NOT_UNSIGNED]) expect(tick(bad)).toBe(BX_ERR_PARAM);
    expect(uptime()).toBe(0);
  });

  test('fed 488 or 489 µs at 2048 Hz, keeps a 10 ms period at 100 Hz', () => {
    BX_TimerStart(timer, 10_000, 10_000);
    for (let count = 1; count <= 60 * 2048; count++) tick((count * 9) % 32 < 9 ? 489 : 488);
    expect([BX_TimerUptime(), rig.log.length, rig.log[0]]).toEqual([{ sec: 60, usec: 0 }, 6000, 'action@10.253']);
  });

  test('leaves actions until the outermost interrupt ends, and they come before any task', async () => {
    spawn(() => rig.note('task'));
    BX_TimerStart(timer, 1000, 0);
    isr(() => {
      tick(1000);
      rig.note('still inside');
    });
    rig.note('outside');
    await rig.run(0);
    expect(rig.log).toEqual(['still inside@1', 'action@1', 'outside@1', 'task@1']);
  });

  test('calls in an interrupt give their true results at once', () => {
    const results = isr(() => [
      BX_TimerStart(timer, 1000, 0),
      BX_TimerStart(timer, 1000, 0),
      BX_TimerReload(timer, 500),
      BX_TimerCancel(timer),
      isr(() => BX_TimerCancel(timer)),
      BX_TimerReload(timer, 500),
    ]);
    tick(5000);
    expect([results, rig.log]).toEqual([[1, BX_ERR_INUSE, 1, 1, 0, BX_ERR_INACTIVE], []]);
  });

  test('a timer that it has made due still runs until the interrupt ends, and can be cancelled', () => {
    BX_TimerStart(timer, 1000, 0);
    const results = isr(() => [BX_TimerTick(1000), BX_TimerStart(timer, 1, 0), BX_TimerCancel(timer)]);
    expect([results, rig.log]).toEqual([[1, BX_ERR_INUSE, 1], []]);
  });
});

test('BX_TimerUptime gives seconds and microseconds', () => {
  const readings = [0, 999_999, 1, 1e14 + 1].map((step) => (rig.hal.advance(step), BX_TimerUptime()));
  expect(readings).toEqual([
    { sec: 0, usec: 0 },
    { sec: 0, usec: 999_999 },
    { sec: 1, usec: 0 },
    { sec: 1e8 + 1, usec: 1 },
  ]);
});

describe('BX_TimerSleep', () => {
  test('suspends only its caller', async () => {
    rig.noteOutcome('long', () => BX_TimerSleep(2500));
    rig.noteOutcome('none', () => BX_TimerSleep(0));
    await rig.run(10);
    expect(rig.log).toEqual(['none 1@0', 'long 1@2.5']);
  });

  test('has a code for a bad time, an interrupt and a full kernel', async () => {
    rig = startRig({ maxTimers: 1 });
    for (const bad of NOT_UNSIGNED) expect(await BX_TimerSleep(bad)).toBe(BX_ERR_PARAM);
    expect(isr(() => BX_TimerSleep(1))).toBe(BX_ERR_CONTEXT);
    after(ms(1), () => undefined);
    expect(await BX_TimerSleep(1)).toBe(BX_ERR_FULL);
  });
});

describe('signals and events', () => {
  test.for([
    [3, 'done, cancel 1@3'],
    [30, 'timed out@10'],
  ] as const)('a 10 ms time-out on hardware that takes %i ms', async ([takes, expected]) => {
    const [DONE, TIMEOUT] = [1, 2];
    spawn(async () => {
      const self = BX_ProcSelf();
      after(ms(takes), () => BX_SignalSend(self, DONE));
      BX_TimerAction(timer, BX_SignalSend, self, TIMEOUT);
      BX_TimerStart(timer, 10_000, 0);
      rig.note((await BX_EventWait(DONE | TIMEOUT)) & TIMEOUT ? 'timed out' : `done, cancel ${BX_TimerCancel(timer)}`);
    });
    await rig.run(100);
    expect(rig.log).toEqual([expected]);
  });

  test('a wait takes all the wanted bits that are set, and leaves the others', async () => {
    const self = BX_ProcSelf();
    expect([BX_SignalSend(self, 0b0101), BX_SignalSend(self, 0b0011)]).toEqual([1, 1]);
    expect([await BX_EventWait(0b1011), await BX_EventWait(0b1111)]).toEqual([0b0011, 0b0100]);
  });

  test('only a wanted bit, sent to that task, ends a wait', async () => {
    const task = rig.noteOutcome('got', () => BX_EventWait(2));
    await rig.run(1);
    BX_SignalSend(task, 1);
    BX_SignalSend(BX_ProcSelf(), 2);
    await rig.run(1);
    BX_SignalSend(task, 2);
    await rig.run(1);
    expect(rig.log).toEqual(['got 2@2']);
  });

  test('the top bit works signed or unsigned, and never reads as an error', async () => {
    BX_SignalSend(BX_ProcSelf(), 1 << 31);
    expect(await BX_EventWait(0x80000000)).toBe(0x80000000);
  });

  test('two waits of one task for different bits both end', async () => {
    const waits = Promise.all([BX_EventWait(1), BX_EventWait(2)]).then(rig.note);
    BX_SignalSend(BX_ProcSelf(), 3);
    await Promise.race([waits, rig.run(1)]);
    expect(rig.log).toEqual(['1,2@0']);
  });

  test('a wait that withTimeout gave up on does not take the event from the next one', async () => {
    const task = spawn(async () => {
      for (;;) await withTimeout(ms(10), Promise.resolve(BX_EventWait(1))).then(rig.note, () => rig.note('none'));
    });
    await rig.run(25);
    BX_SignalSend(task, 1);
    await rig.run(1);
    expect(rig.log).toEqual(['none@10', 'none@20', '1@25']);
  });

  test('BX_ProcSelf is right after every kind of wait, however tasks interleave', async () => {
    const seen: number[][] = [[], [], []];
    const nested = async (): Promise<unknown> => await sleep(ms(1));
    const tasks = seen.map((own, index) =>
      spawn(async () => {
        for (const block of [
          () => BX_TimerSleep(1000),
          nested,
          () => BX_EventWait(1),
          () => withTimeout(ms(9), sleep(ms(3 - index))),
        ]) {
          await block();
          own.push(BX_ProcSelf());
        }
      }),
    );
    after(ms(5), () => tasks.forEach((task) => BX_SignalSend(task, 1)));
    const main = BX_ProcSelf();
    await rig.run(20);
    expect(seen).toEqual(tasks.map((task) => [task, task, task, task]));
    expect(BX_ProcSelf()).toBe(main);
  });

  test('BX_SignalSend refuses a task that does not exist or has ended, and a bad mask', async () => {
    const ended = spawn(() => undefined);
    await rig.run(0);
    for (const bad of [ended, 99, -1, undefined]) expect(BX_SignalSend(untyped(bad), 1)).toBe(BX_ERR_OBJECT);
    for (const bad of [0, 2 ** 32, ...NOT_WHOLE]) expect(BX_SignalSend(BX_ProcSelf(), bad)).toBe(BX_ERR_PARAM);
  });

  test('BX_EventWait has a code for a bad mask and an interrupt', async () => {
    for (const bad of [0, 2 ** 32, ...NOT_WHOLE]) expect(await BX_EventWait(bad)).toBe(BX_ERR_PARAM);
    expect(isr(() => BX_EventWait(1))).toBe(BX_ERR_CONTEXT);
  });
});
