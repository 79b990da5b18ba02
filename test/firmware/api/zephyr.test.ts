import { isr, spawn } from 'tickwork';
import {
  K_FOREVER,
  K_HOURS,
  K_MINUTES,
  K_MSEC,
  K_NO_WAIT,
  K_SECONDS,
  K_TICKS,
  K_TIMEOUT_ABS_MS,
  K_TIMEOUT_ABS_SEC,
  K_TIMEOUT_ABS_TICKS,
  K_TIMEOUT_ABS_US,
  K_TIMER_DEFINE,
  K_USEC,
  K_WORK_DEFINE,
  k_cycle_get_32,
  k_msleep,
  k_sleep,
  k_timer_expires_ticks,
  k_timer_init,
  k_timer_remaining_get,
  k_timer_remaining_ticks,
  k_timer_start,
  k_timer_status_get,
  k_timer_status_sync,
  k_timer_stop,
  k_timer_user_data_get,
  k_timer_user_data_set,
  k_uptime_get,
  k_uptime_ticks,
  k_usleep,
  k_work_submit,
  type k_timer,
} from 'tickwork/zephyr';
import { beforeEach, describe, expect, test } from 'vitest';
import { startRig, thrower, untyped, type Rig } from './rig.ts';

let rig: Rig;
/** Notes `expiry` and `stop`. */
let timer: k_timer;

beforeEach(() => {
  rig = startRig();
  timer = K_TIMER_DEFINE(
    () => rig.note('expiry'),
    () => rig.note('stop'),
  );
});

describe('initialising', () => {
  test('leaves a timer stopped, with a status of zero and no user data', () => {
    const plain = {};
    k_timer_init(plain, null, null);
    expect([k_timer_status_get(plain), k_timer_remaining_get(plain), k_timer_user_data_get(plain)]).toEqual([
      0,
      0,
      null,
    ]);
  });

  test('both functions are optional', async () => {
    const bare = K_TIMER_DEFINE(null, null);
    k_timer_start(bare, K_MSEC(10), K_MSEC(10));
    await rig.run(25);
    k_timer_stop(bare);
    expect(k_timer_status_get(bare)).toBe(2);
  });

  test('both functions are given their timer', async () => {
    const seen: k_timer[] = [];
    const own: k_timer = {};
    k_timer_init(
      own,
      (which) => seen.push(which),
      (which) => seen.push(which),
    );
    k_timer_start(own, K_MSEC(1), K_MSEC(5));
    await rig.run(1);
    k_timer_stop(own);
    expect(seen.map((which) => which === own)).toEqual([true, true]);
  });

  test('a stopped timer can be initialised again, which clears its status and replaces its functions', async () => {
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    await rig.run(1);
    k_timer_init(timer, () => rig.note('new'), null);
    expect(k_timer_status_get(timer)).toBe(0);
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    await rig.run(1);
    expect(rig.log).toEqual(['expiry@1', 'new@2']);
  });

  test('a running timer is refused, and runs on', async () => {
    k_timer_start(timer, K_MSEC(5), K_NO_WAIT);
    expect(() => k_timer_init(timer, null, null)).toThrow('k_timer is running');
    await rig.run(5);
    expect(rig.log).toEqual(['expiry@5']);
  });

  test('a bad argument is named', () => {
    expect(() => k_timer_init(untyped(null), null, null)).toThrow('invalid timer');
    expect(() => k_timer_init({}, untyped('f'), null)).toThrow('invalid expiry_fn');
    expect(() => k_timer_init({}, null, untyped(1))).toThrow('invalid stop_fn');
  });

  test.for(
    Object.entries({
      k_timer_start: (bad: k_timer) => k_timer_start(bad, K_MSEC(1), K_NO_WAIT),
      k_timer_user_data_set: (bad: k_timer) => k_timer_user_data_set(bad, 1),
      k_timer_stop,
      k_timer_status_get,
      k_timer_status_sync,
      k_timer_remaining_get,
      k_timer_remaining_ticks,
      k_timer_expires_ticks,
      k_timer_user_data_get,
    }),
  )('%s refuses a timer that is not initialised', ([, call]) => {
    for (const bad of [{}, null, undefined, 7]) expect(() => call(untyped(bad))).toThrow('k_timer is not initialised');
  });
});

describe('starting', () => {
  test('the duration comes first, and then each period', async () => {
    k_timer_start(timer, K_MSEC(200), K_MSEC(75));
    await rig.run(400);
    expect(rig.log).toEqual(['expiry@200', 'expiry@275', 'expiry@350']);
  });

  test('bare numbers are milliseconds', async () => {
    k_timer_start(timer, untyped(200), untyped(75));
    await rig.run(300);
    expect(rig.log).toEqual(['expiry@200', 'expiry@275']);
  });

  test.for(Object.entries({ K_NO_WAIT, K_FOREVER, 'K_MSEC(0)': K_MSEC(0), 'K_TICKS(0)': K_TICKS(0) }))(
    'a period of %s makes a one-shot, which ends stopped',
    async ([, period]) => {
      k_timer_start(timer, K_MSEC(10), period);
      await rig.run(1000);
      k_timer_stop(timer);
      expect(rig.log).toEqual(['expiry@10']);
    },
  );

  test('a duration of K_FOREVER starts nothing', async () => {
    k_timer_start(timer, K_FOREVER, K_MSEC(1));
    await rig.run(1000);
    k_timer_stop(timer);
    expect(rig.log).toEqual([]);
  });

  test('a duration of K_FOREVER leaves a running timer its status and its period', async () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    await rig.run(15);
    k_timer_start(timer, K_FOREVER, K_MSEC(1));
    await rig.run(10);
    expect(k_timer_status_get(timer)).toBe(2);
  });

  test('a duration of K_NO_WAIT fires soon, and not inside the call', async () => {
    k_timer_start(timer, K_NO_WAIT, K_NO_WAIT);
    expect(rig.log).toEqual([]);
    await rig.run(0);
    expect(rig.log).toEqual(['expiry@0']);
  });

  test('a duration is a minimum, wherever in a tick it starts', async () => {
    rig.hal.advance(900);
    k_timer_start(timer, K_TICKS(1), K_NO_WAIT);
    await rig.run(5);
    expect(rig.log).toEqual(['expiry@1.9']);
  });

  test('a duration that starts in a late expiry function counts from when that was due', async () => {
    k_timer_start(
      K_TIMER_DEFINE(() => k_timer_start(timer, K_MSEC(10), K_NO_WAIT), null),
      K_MSEC(1),
      K_NO_WAIT,
    );
    rig.hal.stall(7000);
    await rig.run(20);
    expect(rig.log).toEqual(['expiry@11']);
  });

  test('a restart clears the status, takes the new times and does not call the stop function', async () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    await rig.run(15);
    k_timer_start(timer, K_MSEC(30), K_MSEC(7));
    expect(k_timer_status_get(timer)).toBe(0);
    await rig.run(40);
    expect(rig.log).toEqual(['expiry@10', 'expiry@45', 'expiry@52']);
  });

  test('a start clears the status that a stopped timer had kept', async () => {
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    await rig.run(1);
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    expect(k_timer_status_get(timer)).toBe(0);
  });

  test('a restart first delivers an expiry that was due and not yet served', async () => {
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    rig.hal.stall(2000);
    k_timer_start(timer, K_MSEC(5), K_NO_WAIT);
    await rig.run(10);
    expect(rig.log).toEqual(['expiry@2', 'expiry@7']);
  });

  test('bad times are named, and change nothing', async () => {
    k_timer_start(timer, K_MSEC(5), K_NO_WAIT);
    for (const bad of [NaN, -1, '5', null, undefined, {}, K_HOURS(1e9)]) {
      expect(() => k_timer_start(timer, untyped(bad), K_NO_WAIT)).toThrow('invalid duration');
      expect(() => k_timer_start(timer, K_MSEC(1), untyped(bad))).toThrow('invalid period');
    }
    expect(() => k_timer_start(timer, K_MSEC(1), K_USEC(0.5))).toThrow('invalid period');
    expect(() => k_timer_start(timer, K_MSEC(1), K_TIMEOUT_ABS_MS(5))).toThrow('invalid period');
    await rig.run(20);
    expect(rig.log).toEqual(['expiry@5']);
  });

  test('there is no fixed number of timers', async () => {
    const many = Array.from({ length: 2000 }, () => K_TIMER_DEFINE(null, null));
    many.forEach((each, index) => k_timer_start(each, K_USEC(1 + index), K_NO_WAIT));
    await rig.run(1);
    expect(many.map(k_timer_status_get)).toEqual(many.map((_, index) => (index < 1000 ? 1 : 0)));
  });

  test('a full kernel refuses a start and allows a restart', async () => {
    rig = startRig({ maxTimers: 1 });
    k_timer_start(timer, K_MSEC(5), K_NO_WAIT);
    expect(() => k_timer_start(K_TIMER_DEFINE(null, null), K_MSEC(1), K_NO_WAIT)).toThrow('maxTimers is 1');
    k_timer_start(timer, K_MSEC(6), K_NO_WAIT);
    await rig.run(10);
    expect(rig.log).toEqual(['expiry@6']);
  });
});

describe('time-outs', () => {
  test.for([
    ['K_USEC', K_USEC(1500), 1001.5],
    ['K_MSEC', K_MSEC(3), 1003],
    ['K_SECONDS', K_SECONDS(3), 4000],
    ['K_MINUTES', K_MINUTES(3), 181_000],
    ['K_HOURS', K_HOURS(3), 10_801_000],
    ['K_TICKS', K_TICKS(3), 1030],
    ['K_TIMEOUT_ABS_US', K_TIMEOUT_ABS_US(1_000_500), 1000.5],
    ['K_TIMEOUT_ABS_MS', K_TIMEOUT_ABS_MS(1003), 1003],
    ['K_TIMEOUT_ABS_SEC', K_TIMEOUT_ABS_SEC(3), 3000],
    ['K_TIMEOUT_ABS_TICKS', K_TIMEOUT_ABS_TICKS(103), 1030],
    ['an uptime that has passed', K_TIMEOUT_ABS_MS(5), 1000],
  ] as const)('%s, made before the boot and used 1 s after it at 100 Hz', async ([, timeout, millis]) => {
    rig = startRig({ tickHz: 100 });
    await rig.run(1000);
    k_timer_start(timer, timeout, K_NO_WAIT);
    await rig.run(2e7);
    expect(rig.log).toEqual([`expiry@${millis}`]);
  });

  test('a count that is no time is refused', () => {
    for (const make of [
      K_TICKS,
      K_USEC,
      K_MSEC,
      K_SECONDS,
      K_MINUTES,
      K_HOURS,
      K_TIMEOUT_ABS_MS,
      K_TIMEOUT_ABS_TICKS,
    ]) {
      for (const bad of [NaN, -Infinity, Infinity, '5', undefined])
        expect(() => make(untyped(bad))).toThrow('invalid time-out');
    }
  });

  test('a period is not rounded to ticks', () => {
    k_timer_start(timer, K_USEC(1250), K_USEC(1250));
    rig.hal.advance(4000);
    expect(rig.log).toEqual(['expiry@1.25', 'expiry@2.5', 'expiry@3.75']);
  });

  test('a period of one 60 Hz tick does not drift', () => {
    rig = startRig({ tickHz: 60 });
    k_timer_start(timer, K_TICKS(1), K_TICKS(1));
    rig.hal.advance(600e6);
    expect([rig.log.length, rig.log.at(-1)]).toEqual([36_000, 'expiry@600000']);
  });
});

describe('at expiry', () => {
  test('the timer is armed again and its status is raised before its function runs, and the waiter comes last', async () => {
    const own = K_TIMER_DEFINE((self) => rig.note(`${k_timer_remaining_get(self)} left, status ${self.status}`), null);
    k_timer_start(own, K_MSEC(10), K_MSEC(50));
    rig.noteOutcome('waiter', () => k_timer_status_sync(own));
    await rig.run(10);
    expect(rig.log).toEqual(['50 left, status 1@10', 'waiter 1@10']);
  });

  test('the function runs in interrupt context', async () => {
    k_timer_start(
      K_TIMER_DEFINE(() => k_msleep(1), null),
      K_MSEC(1),
      K_NO_WAIT,
    );
    await rig.run(1);
    expect(rig.takeErrors()).toEqual([expect.stringContaining('k_sleep cannot block in an interrupt')]);
  });

  test('the function may start its own timer again', async () => {
    let delay = 1;
    const own = K_TIMER_DEFINE((self) => {
      rig.note('expiry');
      k_timer_start(self, K_MSEC((delay *= 2)), K_NO_WAIT);
    }, null);
    k_timer_start(own, K_MSEC(delay), K_NO_WAIT);
    await rig.run(10);
    expect(rig.log).toEqual(['expiry@1', 'expiry@3', 'expiry@7']);
  });

  test('a function that throws is reported by name, wakes its waiter and keeps its period', async () => {
    const own: k_timer = { name: 'sampler' };
    k_timer_init(own, thrower('broken'), null);
    k_timer_start(own, K_MSEC(10), K_MSEC(10));
    rig.noteOutcome('waiter', () => k_timer_status_sync(own));
    await rig.run(20);
    expect(rig.log).toEqual(['waiter 1@10']);
    expect(rig.takeErrors()).toEqual(['sampler: broken', 'sampler: broken']);
  });
});

describe('stopping', () => {
  test('calls the stop function inside the call, keeps the status and ends the expiries', async () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    await rig.run(15);
    k_timer_stop(timer);
    expect(rig.log).toEqual(['expiry@10', 'stop@15']);
    await rig.run(100);
    expect([k_timer_status_get(timer), k_timer_remaining_get(timer)]).toEqual([1, 0]);
  });

  test("the stop function finds the timer stopped, and runs in its caller's context", async () => {
    const own = K_TIMER_DEFINE(null, async (self) => {
      rig.note(k_timer_remaining_get(self));
      rig.note(`slept ${await k_msleep(1)}`);
    });
    k_timer_start(own, K_MSEC(10), K_NO_WAIT);
    k_timer_stop(own);
    await rig.run(1);
    expect(rig.log).toEqual(['0@0', 'slept 0@1']);
  });

  test('a timer that is not running is left alone', () => {
    k_timer_stop(timer);
    k_timer_start(timer, K_MSEC(10), K_NO_WAIT);
    k_timer_stop(timer);
    k_timer_stop(timer);
    expect(rig.log).toEqual(['stop@0']);
  });

  test.for([
    ['calls the stop function of a periodic timer', K_MSEC(10), ['stop@10']],
    ['does not call the stop function of a one-shot', K_NO_WAIT, []],
  ] as const)('from its own expiry function, %s', async ([, period, expected]) => {
    k_timer_start(
      K_TIMER_DEFINE(k_timer_stop, () => rig.note('stop')),
      K_MSEC(10),
      period,
    );
    await rig.run(50);
    expect(rig.log).toEqual(expected);
  });

  test('from another expiry function, drops an expiry that is due at the same time', async () => {
    k_timer_start(
      K_TIMER_DEFINE(() => k_timer_stop(timer), null),
      K_MSEC(10),
      K_NO_WAIT,
    );
    k_timer_start(timer, K_MSEC(10), K_NO_WAIT);
    await rig.run(20);
    expect(rig.log).toEqual(['stop@10']);
  });

  test('a stop function that throws does so to the caller, and the waiter still wakes', async () => {
    const own = K_TIMER_DEFINE(null, thrower('broken'));
    k_timer_start(own, K_MSEC(10), K_NO_WAIT);
    rig.noteOutcome('waiter', () => k_timer_status_sync(own));
    await rig.run(2);
    expect(() => k_timer_stop(own)).toThrow('broken');
    await rig.run(20);
    expect(rig.log).toEqual(['waiter 0@2']);
  });
});

describe('status and remaining time', () => {
  test('the status counts expiries since the last read', async () => {
    k_timer_start(timer, K_MSEC(100), K_MSEC(50));
    await rig.run(275);
    expect([k_timer_status_get(timer), k_timer_status_get(timer)]).toEqual([4, 0]);
    await rig.run(50);
    expect(k_timer_status_get(timer)).toBe(1);
  });

  test('a read counts the expiries of a stall', () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    rig.hal.stall(35_000);
    expect([k_timer_status_get(timer), k_timer_remaining_get(timer)]).toEqual([3, 5]);
  });

  test.for(
    Object.entries({
      status: () => k_timer_status_get(timer) === 0,
      'remaining time': () => k_timer_remaining_get(timer) > 0,
      'remaining ticks': () => k_timer_remaining_ticks(timer) > 0,
    }),
  )('a loop on the %s ends without yielding', ([, isWaiting]) => {
    k_timer_start(timer, K_MSEC(20), K_NO_WAIT);
    while (isWaiting());
    expect(rig.log).toEqual(['expiry@20']);
  });

  test('remaining milliseconds are rounded up', () => {
    k_timer_start(timer, K_MSEC(3), K_NO_WAIT);
    const readings = [0, 1, 999, 1999, 1].map((step) => (rig.hal.advance(step), k_timer_remaining_get(timer)));
    expect(readings).toEqual([3, 3, 2, 1, 0]);
  });

  test('48 h reads 172,800,000', () => {
    k_timer_start(timer, K_HOURS(48), K_NO_WAIT);
    expect(k_timer_remaining_get(timer)).toBe(172_800_000);
  });

  test('only a stopped timer reads zero, and not one that is due and yet to be served', () => {
    k_timer_start(timer, K_MSEC(1), K_MSEC(10));
    isr(() => {
      rig.hal.stall(2000);
      expect([k_timer_remaining_get(timer), k_timer_remaining_ticks(timer), k_timer_expires_ticks(timer)]).toEqual([
        1, 1, 1,
      ]);
    });
  });

  test.for([60, 100, 1000, 4096, 32_768])('remaining and expiry ticks are exact at %i Hz', (tickHz) => {
    rig = startRig({ tickHz });
    for (let ticks = 1; ticks <= 130; ticks++) {
      k_timer_start(timer, K_TICKS(ticks), K_NO_WAIT);
      expect([k_timer_remaining_ticks(timer), k_timer_expires_ticks(timer)]).toEqual([ticks, ticks]);
    }
  });

  test('a stopped timer has no ticks left, and expires at the present tick', async () => {
    await rig.run(7.5);
    expect([k_timer_remaining_ticks(timer), k_timer_expires_ticks(timer)]).toEqual([0, 7]);
  });

  test('user data lasts through starts and stops', () => {
    const data = {};
    k_timer_user_data_set(timer, data);
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    k_timer_stop(timer);
    expect(k_timer_user_data_get(timer)).toBe(data);
  });
});

describe('k_timer_status_sync', () => {
  const sync = (): number => rig.noteOutcome('sync', () => k_timer_status_sync(timer));

  test('waits for the expiry, and clears the status', async () => {
    k_timer_start(timer, K_MSEC(500), K_NO_WAIT);
    sync();
    await rig.run(600);
    expect([rig.log, k_timer_status_get(timer)]).toEqual([['expiry@500', 'sync 1@500'], 0]);
  });

  test('does not wait when the status is above zero', async () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    rig.hal.stall(25_000);
    expect([await k_timer_status_sync(timer), k_timer_status_get(timer), k_uptime_get()]).toEqual([2, 0, 25]);
  });

  test('does not wait for a stopped timer', async () => {
    expect(await k_timer_status_sync(timer)).toBe(0);
  });

  test('is woken by a stop, after the stop function', async () => {
    k_timer_start(timer, K_MSEC(500), K_NO_WAIT);
    sync();
    await rig.run(100);
    k_timer_stop(timer);
    await rig.run(600);
    expect(rig.log).toEqual(['stop@100', 'sync 0@100']);
  });

  test('waits on through a restart', async () => {
    k_timer_start(timer, K_MSEC(50), K_NO_WAIT);
    sync();
    await rig.run(40);
    k_timer_start(timer, K_MSEC(50), K_NO_WAIT);
    await rig.run(100);
    expect(rig.log).toEqual(['expiry@90', 'sync 1@90']);
  });

  test('counts every expiry up to the moment at which the task runs', async () => {
    k_timer_start(timer, K_MSEC(10), K_MSEC(10));
    sync();
    await rig.run(0);
    rig.hal.stall(30_000);
    await rig.run(0);
    expect(rig.log.at(-1)).toBe('sync 3@30');
  });

  test('a second waiter is not left hanging', async () => {
    k_timer_start(timer, K_MSEC(10), K_NO_WAIT);
    sync();
    sync();
    await rig.run(10);
    expect(rig.log).toEqual(['expiry@10', 'sync 1@10', 'sync 0@10']);
  });

  test('is refused in an interrupt, and leaves the status', async () => {
    k_timer_start(timer, K_MSEC(1), K_NO_WAIT);
    await rig.run(1);
    expect(() => isr(() => k_timer_status_sync(timer))).toThrow('k_timer_status_sync cannot block in an interrupt');
    expect(k_timer_status_get(timer)).toBe(1);
  });
});

describe('sleeping and the clock', () => {
  test('each sleep lasts its time and gives 0', async () => {
    rig.noteOutcome('k_sleep', () => k_sleep(K_SECONDS(1)));
    rig.noteOutcome('absolute', () => k_sleep(K_TIMEOUT_ABS_MS(30)));
    rig.noteOutcome('k_msleep', () => k_msleep(20));
    rig.noteOutcome('k_usleep', () => k_usleep(250));
    await rig.run(1000);
    expect(rig.log).toEqual(['k_usleep 0@0.25', 'k_msleep 0@20', 'absolute 0@30', 'k_sleep 0@1000']);
  });

  test('K_NO_WAIT gives way to other tasks, and K_FOREVER never ends', async () => {
    rig.noteOutcome('forever', () => k_sleep(K_FOREVER));
    rig.noteOutcome('yield', () => k_sleep(K_NO_WAIT));
    spawn(() => rig.note('other'));
    await rig.run(1e12);
    expect(rig.log).toEqual(['other@0', 'yield 0@0']);
  });

  test('a bad time is refused', () => {
    expect(() => k_msleep(NaN)).toThrow('invalid time-out');
    expect(() => k_sleep(untyped(undefined))).toThrow('invalid time-out');
  });

  test('uptime reads in milliseconds, ticks and cycles', () => {
    rig = startRig({ tickHz: 100 });
    rig.hal.advance(1_234_567);
    expect([k_uptime_get(), k_uptime_ticks(), k_cycle_get_32()]).toEqual([1234, 123, 1_234_567]);
  });

  test('the cycle count wraps at 32 bits', () => {
    rig.hal.advance(2 ** 32 - 1);
    expect(k_cycle_get_32()).toBe(2 ** 32 - 1);
    rig.hal.advance(6);
    expect(k_cycle_get_32()).toBe(5);
  });
});

describe('the work queue', () => {
  test('work that an expiry function submits runs in a task, which may block', async () => {
    const work = K_WORK_DEFINE(async (self) => rig.note(`${self === work} ${await k_msleep(5)}`));
    k_timer_start(
      K_TIMER_DEFINE(() => k_work_submit(work), null),
      K_SECONDS(1),
      K_SECONDS(1),
    );
    await rig.run(2500);
    expect(rig.log).toEqual(['true 0@1005', 'true 0@2005']);
  });

  test('an item that is queued is not queued twice', async () => {
    const work = K_WORK_DEFINE(() => rig.note('work'));
    expect([k_work_submit(work), k_work_submit(work), rig.log]).toEqual([1, 0, []]);
    await rig.run(1);
    expect(k_work_submit(work)).toBe(1);
    await rig.run(1);
    expect(rig.log).toEqual(['work@0', 'work@1']);
  });

  test('an item that is running is queued again, and gives 2', async () => {
    const work = K_WORK_DEFINE(() => (rig.note('work'), k_msleep(10)));
    k_work_submit(work);
    await rig.run(5);
    expect([k_work_submit(work), k_work_submit(work)]).toEqual([2, 0]);
    await rig.run(50);
    expect(rig.log).toEqual(['work@0', 'work@10']);
  });

  test('items run in order, one at a time, ahead of other tasks', async () => {
    spawn(() => rig.note('task'));
    k_work_submit(K_WORK_DEFINE(() => rig.note('first')));
    k_work_submit(K_WORK_DEFINE(() => (rig.note('second'), k_msleep(10))));
    k_work_submit(K_WORK_DEFINE(() => rig.note('third')));
    await rig.run(20);
    expect(rig.log).toEqual(['first@0', 'second@0', 'task@0', 'third@10']);
  });

  test('a handler that throws or rejects is reported, and the queue goes on', async () => {
    k_work_submit(K_WORK_DEFINE(thrower('thrown')));
    k_work_submit(K_WORK_DEFINE(() => k_msleep(1).then(thrower('rejected'))));
    k_work_submit(K_WORK_DEFINE(() => rig.note('next')));
    await rig.run(5);
    expect([rig.takeErrors(), rig.log]).toEqual([['sysworkq: thrown', 'sysworkq: rejected'], ['next@1']]);
  });

  test('work that was queued before a boot never runs', async () => {
    let finish = (): void => undefined;
    k_work_submit(K_WORK_DEFINE(() => new Promise<void>((resolve) => (finish = resolve))));
    k_work_submit(K_WORK_DEFINE(() => rig.note('stale')));
    await rig.run(1);
    rig = startRig();
    finish();
    await rig.run(1);
    expect(rig.log).toEqual([]);
  });

  test('a bad argument is named', () => {
    expect(() => K_WORK_DEFINE(untyped(null))).toThrow('invalid handler');
    for (const bad of [null, {}]) expect(() => k_work_submit(untyped(bad))).toThrow('invalid work');
  });
});
