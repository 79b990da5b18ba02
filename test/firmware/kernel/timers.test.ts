import fc from 'fast-check';
import {
  after,
  boot,
  cancel,
  every,
  hours,
  hz,
  isr,
  minutes,
  ms,
  remaining,
  restart,
  seconds,
  uptime,
  us,
} from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors, log;
const note = (label) => () => void log.push(`${label}@${hal.now() / 1000}`);

beforeEach(() => {
  ({ hal, errors } = bootMock());
  log = [];
});

test('units are microseconds', () => {
  expect([us(7), ms(1.5), seconds(2), minutes(1), hours(1), hz(4)]).toEqual([7, 1500, 2e6, 6e7, 3.6e9, 250_000]);
});

describe('never early', () => {
  test('a delay is a minimum, to the microsecond', () => {
    after(us(1000.25), note('a'));
    hal.advance(1000);
    expect(log).toEqual([]);
    hal.advance(1);
    expect(log).toEqual(['a@1.001']);
  });

  test('a delay that starts in a late callback counts from the real present', () => {
    after(ms(10), () => after(ms(10), note('second')));
    hal.stall(ms(35));
    hal.advance(ms(20));
    expect(log).toEqual(['second@45']);
  });

  test('an alarm that comes early is set again', () => {
    boot({ ...hal, setAlarm: (time) => hal.setAlarm(time > hal.now() + 3000 && time < 9e15 ? time - 3000 : time) });
    after(ms(10), note('a'));
    hal.advance(ms(20));
    expect([log, hal.wakeUps]).toEqual([['a@10'], 2]);
  });

  test('a zero delay never runs inside the call', () => {
    after(ms(0), note('a'));
    expect(log).toEqual([]);
    hal.advance(0);
    expect(log).toEqual(['a@0']);
  });

  test.for([2 ** 31, 2 ** 32 + 1, 2 ** 32 * 1000 + 1, 1e14])('a delay of %d µs is exact', (delay) => {
    const callback = vi.fn();
    const timer = after(us(delay), callback);
    hal.advance(delay - 1);
    expect([remaining(timer), callback.mock.calls.length]).toEqual([1, 0]);
    hal.advance(1);
    expect(callback).toHaveBeenCalledOnce();
  });
});

describe('no drift', () => {
  test('60 Hz fires 5,184,000 times in 24 h, each within 1 µs', () => {
    let [calls, worst] = [0, 0];
    every(hz(60), () => void (worst = Math.max(worst, Math.abs(hal.now() - (++calls * 50_000) / 3))));
    hal.advance(hours(24));
    expect(calls).toBe(5_184_000);
    expect(worst).toBeLessThan(1);
  });

  test('the first delay sets the phase', () => {
    every(ms(10), note('a'), { first: ms(3) });
    hal.advance(ms(25));
    expect(log).toEqual(['a@3', 'a@13', 'a@23']);
  });
});

describe('order', () => {
  test('is by deadline, then by arming, and a periodic timer is armed again before its callback', () => {
    every(ms(10), () => {
      note('periodic')();
      if (uptime() === 10_000) after(ms(10), note('nested'));
    });
    after(ms(20), note('older'));
    after(ms(5), note('sooner'));
    hal.advance(ms(20));
    expect(log).toEqual(['sooner@5', 'periodic@10', 'older@20', 'periodic@20', 'nested@20']);
  });

  test('a timer that is cancelled or restarted from a callback drops an expiry that was due', () => {
    after(ms(10), () => log.push(cancel(cancelled), restart(restarted)));
    const cancelled = after(ms(10), note('cancelled'));
    const restarted = after(ms(10), note('restarted'));
    hal.advance(ms(50));
    expect(log).toEqual([true, true, 'restarted@20']);
  });
});

test.for([
  { missed: undefined, calls: [1, 1, 0], next: 40 },
  { missed: 'burst', calls: [1, 1, 0], next: 40 },
  { missed: 'skip', calls: [2], next: 40 },
  { missed: 'delay', calls: [2], next: 45 },
])('missed: $missed, served at 35 ms, is next due at $next', ({ missed, calls, next }) => {
  const timer = every(ms(10), (count) => log.push(count), { missed });
  hal.stall(ms(35));
  hal.advance(0);
  expect([log, uptime() + remaining(timer)]).toEqual([calls, ms(next)]);
});

describe('overload gives way to the event loop', () => {
  function callsInOnePass(start) {
    let ring;
    boot({ ...hal, start: (onAlarm, onWallClock) => hal.start((ring = onAlarm), onWallClock) });
    const callback = vi.fn();
    start(callback);
    ring();
    return callback.mock.calls.length;
  }

  test('in a chain of zero delays', () => {
    const calls = callsInOnePass((callback) => {
      const again = () => void (callback(), after(ms(0), again));
      after(ms(0), again);
    });
    expect(calls).toBe(1001);
  });

  test('within 25 ms, under a callback that is longer than its period', () => {
    const calls = callsInOnePass((callback) => every(ms(1), () => (callback(), hal.stall(ms(5))), { first: ms(0) }));
    expect(calls).toBe(5);
  });

  test('even inside a poll', () => {
    const timer = every(ms(6), () => hal.stall(ms(5)));
    hal.stall(seconds(10));
    remaining(timer);
    expect(uptime()).toBe(seconds(10) + ms(400));
  });
});

describe('slack', () => {
  test('lets timers share a wake-up, and keeps the phase', () => {
    every(ms(100), note('loose'), { slack: ms(30) });
    after(ms(120), note('tight'));
    hal.advance(ms(250));
    expect([log, hal.wakeUps]).toEqual([['loose@120', 'tight@120', 'loose@230'], 2]);
  });

  test('never makes a timer early, or later than it allows', () => {
    const timers = fc.array(fc.record({ period: fc.integer({ min: 1000, max: 50_000 }), slack: fc.nat(60_000) }), {
      minLength: 1,
    });
    const staysInSlack = (entries) => {
      ({ hal } = bootMock());
      const counts = entries.map(() => 0);
      const outside = [];
      entries.forEach(({ period, slack }, index) => {
        const check = () => {
          const late = uptime() - ++counts[index] * period;
          if (late < 0 || late > slack) outside.push(late);
        };
        every(us(period), check, { slack: us(slack) });
      });
      hal.advance(seconds(1));
      expect(outside).toEqual([]);
      entries.forEach(({ period, slack }, index) =>
        expect(counts[index]).toBeGreaterThanOrEqual(Math.floor((1e6 - slack) / period)),
      );
    };
    fc.assert(fc.property(timers, staysInSlack), { seed: 4 });
  });

  test.for(['skip', 'delay'])('does not make a %s timer miss periods', (missed) => {
    every(ms(10), (count) => log.push(count), { missed, slack: ms(100) });
    hal.advance(ms(35));
    expect(log).toEqual([0, 0, 0]);
  });
});

describe('polling', () => {
  test('a read of the remaining time delivers what is due first', () => {
    const timer = after(ms(10), note('a'));
    hal.stall(ms(15));
    expect([remaining(timer), ...log]).toEqual([0, 'a@15']);
  });

  test('a busy loop ends', () => {
    const timer = after(ms(10), note('a'));
    while (remaining(timer) > 0);
    expect(log).toEqual(['a@10']);
  });

  test('expiries wait for the end of the outermost interrupt', () => {
    const timer = after(ms(1), note('timer'));
    const result = isr(() => {
      hal.stall(ms(2));
      isr(() => remaining(timer));
      log.push('handler');
      return 7;
    });
    expect([result, ...log]).toEqual([7, 'handler', 'timer@2']);
  });

  test('an interrupt that throws leaves the kernel running', () => {
    after(ms(1), note('timer'));
    expect(() => isr(() => JSON.parse('{'))).toThrow(SyntaxError);
    hal.advance(ms(1));
    expect(log).toEqual(['timer@1']);
  });
});

describe('exceptions', () => {
  const error = new Error('broken');
  const fail = () => {
    throw error;
  };

  test('go to onError with the name, and every timer goes on', () => {
    every(ms(10), fail, { name: 'faulty' });
    after(ms(10), fail);
    every(ms(10), note('sound'));
    hal.advance(ms(20));
    expect(errors).toEqual([{ error, name: 'faulty' }, { error }, { error, name: 'faulty' }]);
    expect(log).toEqual(['sound@10', 'sound@20']);
  });

  test('of an async callback do too', async () => {
    after(ms(1), async () => fail(), { name: 'async' });
    await hal.advanceAsync(ms(1));
    expect(errors).toEqual([{ error, name: 'async' }]);
  });

  test.for([undefined, fail])('are printed if onError is missing or throws itself', (onError) => {
    const report = vi.fn();
    boot({ ...hal, report }, { onError });
    after(ms(1), fail, { name: 'faulty' });
    after(ms(1), note('sound'));
    hal.advance(ms(1));
    expect([report.mock.calls, log]).toEqual([[[error, onError ? 'onError' : 'faulty']], ['sound@1']]);
  });
});

describe('bad arguments', () => {
  const idle = () => undefined;

  test.for([
    ...[NaN, -1, '5', undefined, null, Infinity].map((value) => ['delay', () => after(value, idle)]),
    ...[NaN, -1, '5', 0, hz(0)].map((value) => ['period', () => every(value, idle)]),
    ['callback', () => after(ms(1))],
    ['callback', () => every(ms(1), 'code')],
    ['first', () => every(ms(1), idle, { first: -1 })],
    ['missed', () => every(ms(1), idle, { missed: 'drop' })],
    ['slack', () => after(ms(1), idle, { slack: NaN })],
    ['name', () => after(ms(1), idle, { name: 5 })],
    ['options', () => after(ms(1), idle, 'name')],
    ['hal', () => boot()],
    ['tickHz', () => boot(createMockHal(), { tickHz: 0 })],
    ['maxTimers', () => boot(createMockHal(), { maxTimers: 1.5 })],
    ['onError', () => boot(createMockHal(), { onError: 'print' })],
  ])('a bad %s is named, and nothing changes (%#)', ([argument, call]) => {
    after(ms(5), note('a'));
    expect(call).toThrow(`invalid ${argument}:`);
    hal.advance(seconds(1));
    expect([log, hal.wakeUps]).toEqual([['a@5'], 1]);
  });
});

describe('handles', () => {
  test('of a finished timer do nothing, and never reach its successor', () => {
    const finished = after(ms(1), note('first'));
    hal.advance(ms(1));
    after(ms(1), note('second'));
    expect([cancel(finished), restart(finished), remaining(finished)]).toEqual([false, false, 0]);
    hal.advance(ms(1));
    expect(log).toEqual(['first@1', 'second@2']);
  });

  test.for([undefined, null, 0, NaN, 'x', {}])('%s names no timer', (handle) => {
    after(ms(1), note('a'));
    expect([cancel(handle), restart(handle), remaining(handle)]).toEqual([false, false, 0]);
  });

  test('work as strings, which is what the keys of an object are', () => {
    expect(cancel(String(after(ms(1), note('cancelled'))))).toBe(true);
    every(ms(2), note('periodic'));
    after(ms(1), note('once'));
    hal.advance(ms(2));
    expect(log).toEqual(['once@1', 'periodic@2']);
  });

  test('restart counts the delay or period again from now', () => {
    const timers = [after(ms(10), note('once')), every(ms(10), note('periodic'), { first: ms(9) })];
    hal.advance(ms(6));
    expect(timers.map(restart)).toEqual([true, true]);
    hal.advance(ms(20));
    expect(log).toEqual(['once@16', 'periodic@16', 'periodic@26']);
  });
});

describe('a full kernel', () => {
  test('refuses past maxTimers until one has finished', () => {
    ({ hal } = bootMock({}, { maxTimers: 2 }));
    after(ms(1), note('a'));
    after(ms(2), note('b'));
    expect(() => after(ms(1), note('refused'))).toThrow('maxTimers is 2');
    hal.advance(ms(1));
    after(ms(5), note('c'));
    hal.advance(ms(10));
    expect(log).toEqual(['a@1', 'b@2', 'c@6']);
  });

  test('refuses when RAM is short, and the running timers go on', () => {
    let free = 10_000;
    boot({ ...hal, hasRoom: (bytes) => (free -= bytes) > 0 });
    let started = 0;
    expect(() => {
      for (; ; started++) after(ms(1), note('a'));
    }).toThrow('out of RAM');
    hal.advance(ms(1));
    expect(started).toBeGreaterThan(0);
    expect(log).toHaveLength(started);
  });
});

describe('the alarm', () => {
  test('is not held by an idle kernel', () => {
    cancel(every(ms(10), note('a')));
    hal.advance(hours(1));
    expect(hal.wakeUps).toBe(0);
  });

  test('is one for any number of timers', () => {
    for (let index = 0; index < 1000; index++) after(ms(10), note('a'));
    hal.advance(hours(1));
    expect([log.length, hal.wakeUps]).toEqual([1000, 1]);
  });
});

describe('boot', () => {
  test('ends the kernel before it', () => {
    const old = { hal, timer: every(ms(1), note('old')) };
    hal.advance(ms(1));
    ({ hal } = bootMock());
    after(ms(2), note('new'));
    expect([uptime(), cancel(old.timer)]).toEqual([0, false]);
    old.hal.advance(ms(5));
    hal.advance(ms(5));
    expect(log).toEqual(['old@1', 'new@2']);
  });

  test('works from a callback', () => {
    every(ms(100), () => {
      boot(hal);
      after(ms(5), note('new'));
      after(ms(200), note('later'));
    });
    after(ms(100), note('old'));
    hal.advance(seconds(1));
    expect(log).toEqual(['new@5', 'later@200']);
  });

  test('must come first', async () => {
    vi.resetModules();
    const fresh = await import('tickwork');
    for (const call of [
      () => fresh.after(1, note('a')),
      () => fresh.every(1, note('a')),
      fresh.uptime,
      () => fresh.spawn(note('a')),
    ]) {
      expect(call).toThrow('call boot first');
    }
  });
});
