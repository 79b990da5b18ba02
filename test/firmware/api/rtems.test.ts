import { after, isr, ms, spawn, timeOfDay, uptime } from 'tickwork';
import { setTrim } from 'tickwork/hal';
import * as rtems from 'tickwork/rtems';
import {
  RTEMS_DEFAULT_ATTRIBUTES,
  RTEMS_INCORRECT_STATE,
  RTEMS_INVALID_ADDRESS,
  RTEMS_INVALID_CLOCK,
  RTEMS_INVALID_ID,
  RTEMS_INVALID_NAME,
  RTEMS_INVALID_NUMBER,
  RTEMS_INVALID_PRIORITY,
  RTEMS_MINIMUM_STACK_SIZE,
  RTEMS_NOT_DEFINED,
  RTEMS_SUCCESSFUL,
  RTEMS_TIMER_SERVER_DEFAULT_PRIORITY,
  RTEMS_TOO_MANY,
  RTEMS_YIELD_PROCESSOR,
  rtems_build_name,
  rtems_clock_get_ticks_per_second,
  rtems_clock_get_ticks_since_boot,
  rtems_clock_get_tod,
  rtems_clock_set,
  rtems_clock_tick,
  rtems_status_text,
  rtems_task_wake_after,
  rtems_timer_cancel,
  rtems_timer_create,
  rtems_timer_delete,
  rtems_timer_fire_after,
  rtems_timer_fire_when,
  rtems_timer_get_information,
  rtems_timer_ident,
  rtems_timer_initiate_server,
  rtems_timer_reset,
  rtems_timer_server_fire_after,
  rtems_timer_server_fire_when,
  type Out,
  type rtems_id,
  type rtems_time_of_day,
  type rtems_timer_information,
} from 'tickwork/rtems';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, thrower, untyped, type Rig } from './rig.ts';

const NAME = rtems_build_name('T', 'M', 'R', '1');
const NO_ID = 0;
const BAD_TIMES: Partial<Record<keyof rtems_time_of_day, unknown>>[] = [
  { year: 1987 },
  { year: 2100 },
  { month: 0 },
  { month: 13 },
  { day: 0 },
  { month: 1, day: 32 },
  { month: 4, day: 31 },
  { year: 2031, month: 2, day: 29 },
  { year: 2032, month: 2, day: 30 },
  { hour: 24 },
  { hour: -1 },
  { minute: 60 },
  { second: 60 },
  { second: 1.5 },
  { ticks: 1000 },
  { ticks: -1 },
  { ticks: undefined },
  { year: '2031' },
  { day: NaN },
];

let rig: Rig;
let id: rtems_id;

function create(name = NAME): rtems_id {
  const out: Out<rtems_id> = {};
  expect(rtems_timer_create(name, out)).toBe(RTEMS_SUCCESSFUL);
  return out.value!;
}

function start(options?: Parameters<typeof startRig>[0]): void {
  rig = startRig(options);
  id = create();
}

/** Noon on a day in 2030, and some seconds. */
function noon(second = 0, changes: (typeof BAD_TIMES)[number] = {}): rtems_time_of_day {
  return untyped({ year: 2030, month: 6, day: 15, hour: 12, minute: 0, second, ticks: 0, ...changes });
}

function startServer(priority = RTEMS_TIMER_SERVER_DEFAULT_PRIORITY): number {
  return rtems_timer_initiate_server(priority, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_ATTRIBUTES);
}

/** A service routine that notes its user data. */
function note(_id: rtems_id, label: unknown): void {
  rig.note(label);
}

function readClock(): rtems_time_of_day {
  const out: Out<rtems_time_of_day> = {};
  expect(rtems_clock_get_tod(out)).toBe(RTEMS_SUCCESSFUL);
  return out.value!;
}

function information(): rtems_timer_information {
  const out: Out<rtems_timer_information> = {};
  expect(rtems_timer_get_information(id, out)).toBe(RTEMS_SUCCESSFUL);
  return out.value!;
}

beforeEach(() => start());

describe('status codes', () => {
  test.for(
    Object.entries({
      RTEMS_SUCCESSFUL: 0,
      RTEMS_INVALID_NAME: 3,
      RTEMS_INVALID_ID: 4,
      RTEMS_TOO_MANY: 5,
      RTEMS_TIMEOUT: 6,
      RTEMS_INVALID_ADDRESS: 9,
      RTEMS_INVALID_NUMBER: 10,
      RTEMS_NOT_DEFINED: 11,
      RTEMS_UNSATISFIED: 13,
      RTEMS_INCORRECT_STATE: 14,
      RTEMS_ALREADY_SUSPENDED: 15,
      RTEMS_INVALID_PRIORITY: 19,
      RTEMS_INVALID_CLOCK: 20,
    }),
  )('%s is %i, and has its text', ([name, code]) => {
    expect([rtems[name as keyof typeof rtems], rtems_status_text(code)]).toEqual([code, name]);
  });

  test('any other code has a question mark', () => {
    for (const bad of [1, 21, -1, NaN, 'length', undefined]) expect(rtems_status_text(untyped(bad))).toBe('?');
  });
});

describe('creating, finding and deleting', () => {
  test('a name is four characters or bytes, the first the highest', () => {
    expect([NAME, rtems_build_name(255, 'a', 0, 1)]).toEqual([0x544d5231, 0xff610001]);
  });

  test('each timer has its own id, and is not active', async () => {
    expect(create()).not.toBe(id);
    await rig.run(1000);
    expect([information().the_class, rig.hal.wakeUps]).toEqual([0, 0]);
  });

  test('create checks the name, then the pointer, then the pool', () => {
    start({ maxTimers: 1 });
    const out = {};
    for (const bad of [0, -1, 2 ** 32, ...NOT_WHOLE]) expect(rtems_timer_create(bad, null)).toBe(RTEMS_INVALID_NAME);
    expect(rtems_timer_create(NAME, null)).toBe(RTEMS_INVALID_ADDRESS);
    expect([rtems_timer_create(NAME, out), out]).toEqual([RTEMS_TOO_MANY, {}]);
  });

  test('create refuses when RAM runs out', () => {
    rig.exhaustRam();
    expect(rtems_timer_create(NAME, {})).toBe(RTEMS_TOO_MANY);
  });

  test('ident finds a timer by its name', () => {
    const other = create(0xffffffff);
    const out: Out<rtems_id> = {};
    expect([rtems_timer_ident(NAME, out), out.value]).toEqual([RTEMS_SUCCESSFUL, id]);
    expect([rtems_timer_ident(0xffffffff, out), out.value]).toEqual([RTEMS_SUCCESSFUL, other]);
  });

  test('ident gives the oldest of the timers that share a name', () => {
    const twin = create();
    const out: Out<rtems_id> = {};
    rtems_timer_ident(NAME, out);
    expect(out.value).toBe(id);
    rtems_timer_delete(id);
    rtems_timer_ident(NAME, out);
    expect(out.value).toBe(twin);
  });

  test('ident checks the pointer, then the name', () => {
    const out = {};
    expect(rtems_timer_ident(NAME + 1, null)).toBe(RTEMS_INVALID_ADDRESS);
    for (const bad of [NAME + 1, 0, undefined])
      expect([rtems_timer_ident(untyped(bad), out), out]).toEqual([RTEMS_INVALID_NAME, {}]);
  });

  test('delete, from any task, cancels the timer and ends its name', async () => {
    rtems_timer_fire_after(id, 5, note, 'deleted');
    rig.noteOutcome('delete', () => rtems_timer_delete(id));
    await rig.run(10);
    expect([rig.log, rtems_timer_ident(NAME, {})]).toEqual([['delete 0@0'], RTEMS_INVALID_NAME]);
  });

  test('delete returns the timer to the pool', () => {
    start({ maxTimers: 1 });
    rtems_timer_delete(id);
    expect([rtems_timer_create(NAME, {}), rtems_timer_create(NAME, {})]).toEqual([RTEMS_SUCCESSFUL, RTEMS_TOO_MANY]);
  });

  test.for(
    Object.entries({
      rtems_timer_cancel,
      rtems_timer_delete,
      rtems_timer_reset,
      rtems_timer_fire_after: (bad: rtems_id) => rtems_timer_fire_after(bad, 1, note, 'bad'),
      rtems_timer_fire_when: (bad: rtems_id) => rtems_timer_fire_when(bad, noon(1), note, 'bad'),
      rtems_timer_server_fire_after: (bad: rtems_id) => rtems_timer_server_fire_after(bad, 1, note, 'bad'),
      rtems_timer_server_fire_when: (bad: rtems_id) => rtems_timer_server_fire_when(bad, noon(1), note, 'bad'),
      rtems_timer_get_information: (bad: rtems_id) => rtems_timer_get_information(bad, {}),
    }),
  )('%s refuses an id that is deleted or was never given', async ([, directive]) => {
    startServer();
    rtems_clock_set(noon());
    rtems_timer_delete(id);
    const successor = create();
    rtems_timer_fire_after(successor, 5, note, 'successor');
    for (const bad of [id, NO_ID, -1, NaN, 'length', `${successor}`, null])
      expect(directive(untyped(bad))).toBe(RTEMS_INVALID_ID);
    await rig.run(2000);
    expect(rig.log).toEqual(['successor@5']);
  });
});

describe.for(Object.entries({ rtems_timer_fire_after, rtems_timer_server_fire_after }))('%s', ([, fireAfter]) => {
  beforeEach(() => void startServer());

  test('calls the routine once, with the id and the user data', async () => {
    const calls: unknown[] = [];
    const other = create();
    expect(fireAfter(id, 5, (...given) => calls.push(given), calls)).toBe(RTEMS_SUCCESSFUL);
    fireAfter(other, 6, (...given) => calls.push(given), null);
    await rig.run(100);
    expect(calls).toEqual([
      [id, calls],
      [other, null],
    ]);
  });

  test('fires at the Nth tick boundary', async () => {
    await rig.run(0.999);
    fireAfter(id, 3, note, 'fired');
    await rig.run(10);
    expect(rig.log).toEqual(['fired@3']);
  });

  test('cancels the start before it', async () => {
    rtems_clock_set(noon());
    rtems_timer_fire_when(id, noon(1), note, 'first');
    fireAfter(id, 5, note, 'second');
    fireAfter(id, 8, note, 'third');
    await rig.run(2000);
    expect(rig.log).toEqual(['third@8']);
  });

  test('checks the ticks, then the routine, then the id, and changes nothing', async () => {
    fireAfter(id, 5, note, 'kept');
    for (const target of [NO_ID, id]) {
      for (const bad of [0, -1, 1e16, ...NOT_WHOLE])
        expect(fireAfter(target, bad, null, null)).toBe(RTEMS_INVALID_NUMBER);
      for (const bad of [null, 'f']) expect(fireAfter(target, 1, untyped(bad), null)).toBe(RTEMS_INVALID_ADDRESS);
    }
    await rig.run(10);
    expect(rig.log).toEqual(['kept@5']);
  });

  test('is halted by a cancel', async () => {
    fireAfter(id, 5, note, 'fired');
    expect([rtems_timer_cancel(id), rtems_timer_cancel(id)]).toEqual([RTEMS_SUCCESSFUL, RTEMS_SUCCESSFUL]);
    await rig.run(10);
    expect(rig.log).toEqual([]);
  });

  test('serves as a watchdog: it fires only when the resets end', async () => {
    fireAfter(id, 10, note, 'bite');
    for (let round = 0; round < 5; round++) {
      await rig.run(9);
      expect(rtems_timer_reset(id)).toBe(RTEMS_SUCCESSFUL);
    }
    await rig.run(100);
    expect(rig.log).toEqual(['bite@55']);
  });

  test('is started again by a reset after it has fired, and after a cancel', async () => {
    fireAfter(id, 4, note, 'fired');
    await rig.run(10);
    rtems_timer_reset(id);
    await rig.run(10);
    rtems_timer_cancel(id);
    rtems_timer_reset(id);
    await rig.run(10);
    expect(rig.log).toEqual(['fired@4', 'fired@14', 'fired@24']);
  });

  test('lets the routine reset or delete its own timer', async () => {
    fireAfter(id, 4, () => rig.note(rig.log.length < 2 ? rtems_timer_reset(id) : rtems_timer_delete(id)), null);
    await rig.run(100);
    expect(rig.log).toEqual(['0@4', '0@8', '0@12']);
  });

  test("reports what the routine throws under the timer's name, and goes on", async () => {
    fireAfter(create(rtems_build_name('A', 'D', 'C', ' ')), 1, thrower('broken'), null);
    fireAfter(id, 1, note, 'next');
    await rig.run(1);
    expect([rig.takeErrors(), rig.log]).toEqual([['ADC: broken'], ['next@1']]);
  });

  test('gives RTEMS_TOO_MANY, as does a reset, when other timers fill the kernel', async () => {
    start({ maxTimers: 1 });
    startServer();
    fireAfter(id, 2, note, 'first');
    await rig.run(2);
    after(ms(1), () => rig.note('native'));
    expect([fireAfter(id, 9, note, 'second'), rtems_timer_reset(id)]).toEqual([RTEMS_TOO_MANY, RTEMS_TOO_MANY]);
    await rig.run(1);
    rtems_timer_reset(id);
    await rig.run(20);
    expect(rig.log).toEqual(['first@2', 'native@3', 'first@5']);
  });
});

describe.for(Object.entries({ rtems_timer_fire_when, rtems_timer_server_fire_when }))('%s', ([, fireWhen]) => {
  beforeEach(() => void startServer());

  test('needs the clock to have been set by rtems_clock_set, before all else', () => {
    rig.hal.setWallClock(new Date('2029-01-01T00:00:00Z'));
    rtems_clock_set(noon(60));
    expect(fireWhen(NO_ID, null, null, null)).toBe(RTEMS_NOT_DEFINED);
  });

  describe('with the clock set', () => {
    beforeEach(() => void rtems_clock_set(noon()));

    test('calls the routine once at its second, and ignores the ticks', async () => {
      expect(fireWhen(id, noon(3, { ticks: 999 }), (...given) => rig.note(given), 'data')).toBe(RTEMS_SUCCESSFUL);
      await rig.run(1e6);
      expect(rig.log).toEqual([`${id},data@3000`]);
    });

    test('checks the routine and the pointer, then the time, then the id, and changes nothing', async () => {
      fireWhen(id, noon(2), note, 'kept');
      for (const target of [NO_ID, id]) {
        expect(fireWhen(target, noon(60), null, null)).toBe(RTEMS_INVALID_ADDRESS);
        expect(fireWhen(target, null, note, null)).toBe(RTEMS_INVALID_ADDRESS);
        for (const bad of BAD_TIMES) {
          expect(fireWhen(target, noon(0, { year: 2031, ...bad }), note, null), JSON.stringify(bad)).toBe(
            RTEMS_INVALID_CLOCK,
          );
        }
      }
      await rig.run(3000);
      expect(rig.log).toEqual(['kept@2000']);
    });

    test('takes neither the past nor the current second as the future', async () => {
      await rig.run(5000);
      const codes = [noon(4), noon(5), noon(5, { ticks: 999 }), noon(6)].map((time) => fireWhen(id, time, note, null));
      expect(codes).toEqual([RTEMS_INVALID_CLOCK, RTEMS_INVALID_CLOCK, RTEMS_INVALID_CLOCK, RTEMS_SUCCESSFUL]);
    });

    test('cancels the start before it, and copies the time', async () => {
      const time = noon(2);
      rtems_timer_fire_after(id, 5, note, 'first');
      fireWhen(id, time, note, 'second');
      time.second = 1;
      await rig.run(3000);
      expect(rig.log).toEqual(['second@2000']);
    });

    test('is halted by a cancel, which a step of the clock does not undo', async () => {
      fireWhen(id, noon(2), note, 'fired');
      rtems_timer_cancel(id);
      rtems_clock_set(noon(30));
      await rig.run(3000);
      expect(rig.log).toEqual([]);
    });

    test('cannot be reset, even if it was an interval timer before, and runs on', async () => {
      rtems_timer_fire_after(id, 5, note, 'interval');
      fireWhen(id, noon(1), note, 'date');
      expect(rtems_timer_reset(id)).toBe(RTEMS_NOT_DEFINED);
      await rig.run(2000);
      expect([rtems_timer_reset(id), rig.log]).toEqual([RTEMS_NOT_DEFINED, ['date@1000']]);
    });

    test('follows the clock back and forth, which interval timers do not', async () => {
      fireWhen(id, noon(10), note, 'date');
      rtems_timer_fire_after(create(), 9000, note, 'interval');
      await rig.run(8000);
      rtems_clock_set(noon(0));
      await rig.run(4000);
      rig.hal.setWallClock(new Date('2030-06-15T12:00:09Z'));
      await rig.run(20_000);
      expect(rig.log).toEqual(['interval@9000', 'date@13000']);
    });

    test('gives RTEMS_TOO_MANY when other timers fill the kernel', () => {
      start({ maxTimers: 1 });
      startServer();
      rtems_clock_set(noon());
      after(ms(1), () => undefined);
      expect([fireWhen(id, noon(1), note, null), information().the_class]).toEqual([RTEMS_TOO_MANY, 0]);
    });
  });
});

test('a timer that was never started can be cancelled, and cannot be reset', () => {
  expect([rtems_timer_cancel(id), rtems_timer_reset(id)]).toEqual([RTEMS_SUCCESSFUL, RTEMS_NOT_DEFINED]);
});

describe('order and context', () => {
  test('a plain routine runs in interrupt context', async () => {
    rtems_clock_set(noon());
    const tryToBlock = (): void => rig.note(rtems_task_wake_after(1));
    rtems_timer_fire_after(id, 1, tryToBlock, null);
    rtems_timer_fire_when(create(), noon(1), tryToBlock, null);
    await rig.run(1000);
    expect(rig.log).toEqual([`${RTEMS_INCORRECT_STATE}@1`, `${RTEMS_INCORRECT_STATE}@1000`]);
  });

  test.for([60, 100, 1000, 4096])(
    'within one tick at %i Hz: interval timers, time-of-day timers, the server, tasks',
    async (tickHz) => {
      for (const offset of [0, 20, 35, 51]) {
        start({ tickHz });
        await rig.run(offset);
        startServer();
        rtems_clock_set(noon(0, { ticks: 1 }));
        spawn(async () => (await rtems_task_wake_after(tickHz - 1), rig.note('task')));
        await rig.run(0);
        rtems_timer_server_fire_after(create(), tickHz - 1, note, 'server');
        rtems_timer_fire_when(create(), noon(1), note, 'date');
        rtems_timer_fire_after(create(), tickHz - 1, note, 'interval');
        await rig.run(1100);
        const time = rig.log[0].split('@')[1];
        expect(rig.log).toEqual(['interval', 'date', 'server', 'task'].map((label) => `${label}@${time}`));
      }
    },
  );

  test('timers of 5, 10 and 15 s that tasks arm again meet at 30 s in the order 15, 10, 5', async () => {
    for (const seconds of [5, 10, 15]) {
      const own = create();
      spawn(async () => {
        for (;;)
          await new Promise((resume) =>
            rtems_timer_fire_after(own, seconds * 1000, () => resume(rig.note(seconds)), null),
          );
      });
    }
    await rig.run(30_000);
    expect(rig.log.slice(-3)).toEqual(['15@30000', '10@30000', '5@30000']);
  });

  test('an interval routine can cancel a time-of-day timer of the same tick', async () => {
    rtems_clock_set(noon());
    rtems_timer_fire_when(id, noon(1), note, 'date');
    rtems_timer_fire_after(create(), 1000, () => rig.note(rtems_timer_cancel(id)), null);
    await rig.run(2000);
    expect(rig.log).toEqual(['0@1000']);
  });
});

describe('the Timer Server', () => {
  test('must be initiated, before any other check', () => {
    expect(rtems_timer_server_fire_after(NO_ID, 0, null, null)).toBe(RTEMS_INCORRECT_STATE);
    expect(rtems_timer_server_fire_when(NO_ID, null, null, null)).toBe(RTEMS_INCORRECT_STATE);
  });

  test.for([0, 1, 255, RTEMS_TIMER_SERVER_DEFAULT_PRIORITY])('starts once, at priority %i', (priority) => {
    expect([startServer(priority), startServer(priority), startServer(256)]).toEqual([
      RTEMS_SUCCESSFUL,
      RTEMS_INCORRECT_STATE,
      RTEMS_INCORRECT_STATE,
    ]);
  });

  test('refuses a bad priority, and can be started afterwards', () => {
    for (const bad of [256, -1, '1', 2 ** 33 - 1, ...NOT_WHOLE]) {
      expect(rtems_timer_initiate_server(untyped(bad), 0, 0), `${bad}`).toBe(RTEMS_INVALID_PRIORITY);
    }
    expect(startServer()).toBe(RTEMS_SUCCESSFUL);
  });

  test('refuses a stack that no board has, after the priority, and can be started afterwards', () => {
    expect([
      rtems_timer_initiate_server(256, 0xffffffff, 0),
      rtems_timer_initiate_server(1, 0xffffffff, 0),
      rtems_timer_initiate_server(1, 64 * 1024, 0),
      rtems_timer_initiate_server(1, 0xffffffff, 0),
    ]).toEqual([RTEMS_INVALID_PRIORITY, rtems.RTEMS_UNSATISFIED, RTEMS_SUCCESSFUL, RTEMS_INCORRECT_STATE]);
  });

  test('gives RTEMS_TOO_MANY when there is no RAM for its task', () => {
    rig.exhaustRam();
    expect([startServer(), rtems_timer_server_fire_after(id, 1, note, null)]).toEqual([
      RTEMS_TOO_MANY,
      RTEMS_INCORRECT_STATE,
    ]);
  });

  test('does not wake the board while it has nothing to do', async () => {
    startServer();
    await rig.run(1e6);
    expect(rig.hal.wakeUps).toBe(0);
  });

  test('runs all its routines ahead of tasks that were ready first', async () => {
    startServer(255);
    spawn(() => rig.note('task'));
    rtems_timer_server_fire_after(id, 1, note, 'first');
    rtems_timer_server_fire_after(create(), 1, note, 'second');
    rig.hal.advance(1000);
    expect(rig.log).toEqual([]);
    await rig.run(0);
    expect(rig.log).toEqual(['first@1', 'second@1', 'task@1']);
  });

  describe('while a routine blocks from tick 1 to tick 21', () => {
    beforeEach(async () => {
      startServer();
      rtems_timer_server_fire_after(create(), 1, async () => rig.note(`woke ${await rtems_task_wake_after(20)}`), null);
      rtems_timer_server_fire_after(id, 5, note, 'behind');
      await rig.run(10);
    });

    test('the routines behind it wait, and plain timers and tasks do not', async () => {
      rtems_timer_fire_after(create(), 1, note, 'plain');
      rig.noteOutcome('task', () => rtems_task_wake_after(11));
      await rig.run(50);
      expect(rig.log).toEqual(['plain@11', 'woke 0@21', 'behind@21', 'task 0@21']);
    });

    test.for([
      ['a cancel', () => rtems_timer_cancel(id), ['woke 0@21']],
      ['a delete', () => rtems_timer_delete(id), ['woke 0@21']],
      ['a plain start', () => rtems_timer_fire_after(id, 30, note, 'new'), ['woke 0@21', 'new@40']],
      ['a start on the server', () => rtems_timer_server_fire_after(id, 30, note, 'new'), ['woke 0@21', 'new@40']],
    ] as const)('%s withdraws a routine that is waiting', async ([, directive, expected]) => {
      expect(directive()).toBe(RTEMS_SUCCESSFUL);
      await rig.run(50);
      expect(rig.log).toEqual(expected);
    });

    test('a reset withdraws a routine that is waiting, and keeps the timer on the server', async () => {
      await rig.run(9);
      rtems_timer_reset(id);
      rig.hal.advance(5000);
      expect(rig.log).toEqual([]);
      await rig.run(50);
      expect(rig.log).toEqual(['woke 0@24', 'behind@24']);
    });

    test('a routine that a reset withdrew does not run when the server is free', async () => {
      await rig.run(9);
      rtems_timer_reset(id);
      await rig.run(50);
      expect(rig.log).toEqual(['woke 0@21', 'behind@24']);
    });
  });

  test('goes on after its only routine was withdrawn', async () => {
    startServer();
    rtems_timer_server_fire_after(id, 1, note, 'withdrawn');
    rig.hal.advance(1000);
    isr(() => rtems_timer_server_fire_after(id, 3, note, 'later'));
    await rig.run(10);
    expect(rig.log).toEqual(['later@4']);
  });
});

describe('rtems_timer_get_information', () => {
  test('checks the pointer before the id', () => {
    expect(rtems_timer_get_information(NO_ID, null)).toBe(RTEMS_INVALID_ADDRESS);
  });

  test('gives the class of the last start', () => {
    startServer();
    rtems_clock_set(noon());
    const classes = [
      () => undefined,
      () => rtems_timer_fire_after(id, 1, note, null),
      () => rtems_timer_fire_when(id, noon(1), note, null),
      () => rtems_timer_server_fire_after(id, 1, note, null),
      () => rtems_timer_server_fire_when(id, noon(1), note, null),
    ].map((directive) => (directive(), information().the_class));
    expect(classes).toEqual([0, 4, 5, 6, 7]);
    expect([
      rtems.TIMER_DORMANT,
      rtems.TIMER_INTERVAL,
      rtems.TIMER_TIME_OF_DAY,
      rtems.TIMER_INTERVAL_ON_TASK,
      rtems.TIMER_TIME_OF_DAY_ON_TASK,
    ]).toEqual(classes);
  });

  test('gives the interval, and the ticks of the start and of the last expiry or halt', async () => {
    expect(information()).toEqual({ the_class: 0, initial: 0, start_time: 0, stop_time: 0 });
    await rig.run(3);
    rtems_timer_fire_after(id, 5, note, null);
    await rig.run(10);
    rtems_timer_cancel(id);
    expect(information()).toEqual({ the_class: 4, initial: 5, start_time: 3, stop_time: 8 });
    rtems_timer_reset(id);
    await rig.run(2);
    rtems_timer_cancel(id);
    expect(information()).toEqual({ the_class: 4, initial: 5, start_time: 3, stop_time: 15 });
  });

  test('brings the kernel up to date, so a loop on it ends', () => {
    rtems_timer_fire_after(id, 5, note, 'fired');
    const out: Out<rtems_timer_information> = {};
    do rtems_timer_get_information(id, out);
    while (!out.value!.stop_time);
    expect(rig.log).toEqual(['fired@5']);
  });
});

describe('the clock', () => {
  test('cannot be read until it is set', () => {
    expect([rtems_clock_get_tod(null), rtems_clock_get_tod({})]).toEqual([RTEMS_INVALID_ADDRESS, RTEMS_NOT_DEFINED]);
  });

  test('refuses a null or invalid time, and keeps its own', () => {
    rtems_clock_set(noon());
    expect(rtems_clock_set(null)).toBe(RTEMS_INVALID_ADDRESS);
    for (const bad of BAD_TIMES) expect(rtems_clock_set(noon(0, bad)), JSON.stringify(bad)).toBe(RTEMS_INVALID_CLOCK);
    expect(readClock()).toEqual(noon());
  });

  test('knows the length of every month from 1988 to 2099', () => {
    for (let year = 1988; year <= 2099; year++) {
      for (let month = 1; month <= 12; month++) {
        const last = new Date(Date.UTC(year, month, 0, 12));
        const time = noon(0, { year, month, day: last.getUTCDate() });
        expect(rtems_clock_set({ ...time, day: time.day + 1 })).toBe(RTEMS_INVALID_CLOCK);
        expect([rtems_clock_set(time), timeOfDay(), readClock()]).toEqual([RTEMS_SUCCESSFUL, last, time]);
      }
    }
  });

  test.for([50, 60, 1000, 1024, 4096, 32_768])('counts each tick into the new year at %i Hz', (tickHz) => {
    for (const ticksBefore of [0, 1, 2, 7]) {
      start({ tickHz, source: 'manual' });
      for (let tick = 0; tick < ticksBefore; tick++) rtems_clock_tick();
      const eve = { year: 1999, month: 12, day: 31, hour: 23, minute: 59, second: 59, ticks: tickHz - 20 };
      rtems_clock_set(eve);
      for (let ticks = eve.ticks; ticks < tickHz; ticks++) {
        expect(readClock()).toEqual({ ...eve, ticks });
        rtems_clock_tick();
      }
      expect(readClock()).toEqual({ year: 2000, month: 1, day: 1, hour: 0, minute: 0, second: 0, ticks: 0 });
    }
  });

  test('set forward, fires the timers that it passes inside the call, by date', () => {
    rtems_clock_set(noon());
    rtems_timer_fire_when(id, noon(20), note, 'later');
    rtems_timer_fire_when(create(), noon(10), note, 'sooner');
    rtems_timer_fire_when(create(), noon(21), note, 'not yet');
    rtems_clock_set(noon(20));
    expect(rig.log).toEqual(['sooner@0', 'later@0']);
  });

  test('counts ticks since boot at the rate of the boot', async () => {
    start({ tickHz: 100 });
    rtems_clock_set(noon());
    await rig.run(1239);
    expect([rtems_clock_get_ticks_per_second(), rtems_clock_get_ticks_since_boot()]).toEqual([100, 123]);
  });
});

describe('rtems_clock_tick', () => {
  test('drives the manual source, and runs routines inside the call', () => {
    start({ tickHz: 100, source: 'manual' });
    rtems_timer_fire_after(id, 2, note, 'fired');
    expect([rtems_clock_tick(), [...rig.log]]).toEqual([RTEMS_SUCCESSFUL, []]);
    expect([rtems_clock_tick(), rig.log]).toEqual([RTEMS_SUCCESSFUL, ['fired@20']]);
  });

  test.for([60, 2048, 4096, 32_768])('makes exactly one tick a call and one second of %i calls', (tickHz) => {
    start({ tickHz, source: 'manual' });
    const ticks = Array.from({ length: tickHz }, () => (rtems_clock_tick(), rtems_clock_get_ticks_since_boot()));
    expect(ticks.findIndex((tick, index) => tick !== index + 1)).toBe(-1);
    expect(uptime()).toBe(1e6);
  });

  test('is corrected by a trim', () => {
    start({ source: 'manual' });
    setTrim(-500);
    for (let tick = 0; tick < 1000; tick++) rtems_clock_tick();
    expect(uptime()).toBe(999_500);
  });

  test('refuses under any other source', () => {
    expect([rtems_clock_tick(), uptime()]).toEqual([RTEMS_INCORRECT_STATE, 0]);
  });
});

describe('rtems_task_wake_after', () => {
  test('ends at the Nth tick boundary, or gives way to other tasks', async () => {
    await rig.run(0.5);
    rig.noteOutcome('sleep', () => rtems_task_wake_after(3));
    rig.noteOutcome('yield', () => rtems_task_wake_after(RTEMS_YIELD_PROCESSOR));
    spawn(() => rig.note('other'));
    await rig.run(10);
    expect(rig.log).toEqual(['other@0.5', 'yield 0@0.5', 'sleep 0@3']);
  });

  test('has a code for a bad count, an interrupt and a full kernel', async () => {
    start({ maxTimers: 1 });
    for (const bad of [-1, ...NOT_WHOLE]) expect(await rtems_task_wake_after(bad)).toBe(RTEMS_INVALID_NUMBER);
    expect(isr(() => rtems_task_wake_after(1))).toBe(RTEMS_INCORRECT_STATE);
    after(ms(1), () => undefined);
    expect(await rtems_task_wake_after(1)).toBe(RTEMS_TOO_MANY);
  });
});
