import {
  after,
  at,
  cancel,
  debounce,
  every,
  isRunning,
  ms,
  nextExpiry,
  pause,
  remaining,
  restart,
  resume,
  retime,
  seconds,
  sleep,
  uptime,
} from 'tickwork';
import { beforeEach, describe, expect, test } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors, times;
const note = () => void times.push(uptime() / 1000);

beforeEach(() => {
  ({ hal, errors } = bootMock({ wallClock: new Date(0) }));
  times = [];
});

describe('retime', () => {
  test('counts the new period from the last expiry', () => {
    const timer = every(ms(100), note);
    hal.advance(ms(130));
    expect(retime(timer, ms(50))).toBe(true);
    hal.advance(ms(120));
    expect(times).toEqual([100, 150, 200, 250]);
  });

  test('counts from the start before the first expiry, whatever the first delay was', () => {
    hal.advance(ms(7));
    retime(every(ms(100), note, { first: ms(900) }), ms(40));
    retime(after(ms(10), note), ms(60));
    hal.advance(ms(90));
    expect(times).toEqual([47, 67, 87]);
  });

  test('fires at once if the new time has passed, with no backlog', () => {
    const timer = every(ms(500), note);
    hal.advance(ms(450));
    retime(timer, ms(100));
    hal.advance(ms(150));
    expect(times).toEqual([450, 550]);
  });

  test('from a knob that turns all the time does not hold the timer off', () => {
    const timer = every(ms(500), note);
    every(ms(10), () => retime(timer, ms(500)));
    hal.advance(seconds(2));
    expect(times).toEqual([500, 1000, 1500, 2000]);
  });

  test('is the delay that a restart counts', () => {
    const timer = after(ms(100), note);
    retime(timer, ms(30));
    hal.advance(ms(20));
    restart(timer);
    hal.advance(ms(100));
    expect(times).toEqual([50]);
  });

  test('leaves alone a timer that has finished, and one from at', () => {
    const finished = after(0, () => undefined);
    hal.advance(0);
    expect([retime(finished, ms(1)), retime(at(new Date(20), note), ms(1))]).toEqual([false, false]);
    hal.advance(ms(30));
    expect(times).toEqual([20]);
  });

  test.for([0, -1, NaN, '5', undefined])('refuses a period of %s, and changes nothing', (period) => {
    const timer = every(ms(10), note);
    expect(() => retime(timer, period)).toThrow('invalid period');
    hal.advance(ms(20));
    expect(times).toEqual([10, 20]);
  });
});

describe('pause and resume', () => {
  test('keep the time that is left', () => {
    const timer = every(ms(100), note);
    hal.advance(ms(130));
    expect([pause(timer), pause(timer)]).toEqual([true, false]);
    hal.advance(seconds(1));
    expect([remaining(timer), isRunning(timer), nextExpiry()]).toEqual([ms(70), false, Infinity]);
    expect([resume(timer), resume(timer), isRunning(timer)]).toEqual([true, false, true]);
    hal.advance(ms(170));
    expect(times).toEqual([100, 1200, 1300]);
  });

  test('keep the time that has gone by, for a retime in between', () => {
    const timer = after(ms(100), note);
    hal.advance(ms(30));
    pause(timer);
    hal.advance(ms(500));
    retime(timer, ms(50));
    expect([remaining(timer), isRunning(timer)]).toEqual([ms(20), false]);
    resume(timer);
    hal.advance(ms(100));
    expect(times).toEqual([550]);
  });

  test('leave a timer from at with its date', () => {
    const timer = at(new Date(100), note);
    pause(timer);
    hal.advance(ms(60));
    resume(timer);
    hal.advance(ms(100));
    expect(times).toEqual([100]);
  });

  test('do nothing for a timer that has been cancelled, paused or not', () => {
    const timer = after(ms(1), note);
    pause(timer);
    expect([cancel(timer), resume(timer), pause(timer), isRunning(timer)]).toEqual([true, false, false, false]);
  });
});

test('nextExpiry gives the time until the earliest timer', () => {
  expect(nextExpiry()).toBe(Infinity);
  after(ms(80), note);
  after(ms(30), note, { slack: ms(100) });
  hal.advance(ms(10));
  expect(nextExpiry()).toBe(ms(20));
});

describe('debounce', () => {
  test('calls back after the last trigger, again and again, and holds no timer in between', () => {
    const trigger = debounce(ms(50), note);
    for (const gap of [20, 20, 100, 10, 100]) {
      trigger();
      hal.advance(ms(gap));
    }
    expect([times, nextExpiry()]).toEqual([[90, 200], Infinity]);
  });

  test('can be called off, and then triggered again', () => {
    const trigger = debounce(ms(50), note);
    trigger();
    expect([trigger.cancel(), trigger.cancel()]).toEqual([true, false]);
    hal.advance(ms(100));
    trigger();
    hal.advance(ms(100));
    expect(times).toEqual([150]);
  });

  test('names a bad argument before it is ever triggered', () => {
    expect(() => debounce(-1, note)).toThrow('invalid delay');
    expect(() => debounce(ms(1), 'note')).toThrow('invalid callback');
  });
});

describe('overlap: false', () => {
  test('drops the periods in which the promise is open, and counts them for the next call', async () => {
    const calls = [];
    every(ms(10), (missed) => (calls.push([uptime() / 1000, missed]), sleep(ms(25))), { overlap: false });
    await hal.advanceAsync(ms(75));
    expect(calls).toEqual([
      [10, 0],
      [40, 2],
      [70, 2],
    ]);
  });

  test('counts each dropped period of a burst once', async () => {
    const counts: number[] = [];
    every(ms(10), async (missed) => void counts.push(missed), { overlap: false });
    hal.stall(ms(45));
    await hal.advanceAsync(ms(5));
    expect(counts).toEqual([1, 3]);
  });

  test('goes on after a rejection, which is reported once', async () => {
    every(
      ms(10),
      async () => {
        note();
        await sleep(ms(15));
        throw new Error('no');
      },
      { overlap: false },
    );
    await hal.advanceAsync(ms(35));
    expect([times, errors.length]).toEqual([[10, 30], 1]);
  });

  test('must be true or false', () => {
    expect(() => every(ms(1), note, { overlap: 'no' })).toThrow('invalid overlap');
  });
});
