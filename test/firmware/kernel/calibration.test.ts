import { after, every, hours, minutes, ms, seconds, uptime } from 'tickwork';
import { discipline, getTrim, setTrim } from 'tickwork/hal';
import { describe, expect, test } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

describe.for(['tickless', 'nativeTimer', 'pin'])('a trim on the %s source', (source) => {
  test('changes the rate without a step, and running timers follow', () => {
    const { hal } = bootMock({ source });
    const fired = [];
    after(seconds(21), () => fired.push(uptime()));
    hal.advance(seconds(10));
    setTrim(100_000);
    expect([uptime(), getTrim()]).toEqual([seconds(10), 100_000]);
    hal.advance(seconds(10) - 1);
    expect(fired).toEqual([]);
    hal.advance(1);
    setTrim(-2.5);
    hal.advance(seconds(100));
    expect([fired, uptime()]).toEqual([[seconds(21)], seconds(121) - 250]);
  });
});

test('a trim applies to the manual source too', () => {
  const { hal } = bootMock({ source: 'manual' });
  setTrim(1000);
  hal.tick(1e6);
  expect(uptime()).toBe(1_001_000);
});

test('a bad trim is refused, and a new kernel has none', () => {
  bootMock();
  setTrim(5);
  for (const ppm of [NaN, '5', 200_001]) expect(() => setTrim(ppm)).toThrow('invalid ppm');
  expect(getTrim()).toBe(5);
  bootMock();
  expect(getTrim()).toBe(0);
});

describe('discipline', () => {
  function follow(clockErrorPpm, rate = 1) {
    const { hal } = bootMock({ clockErrorPpm });
    const signal = hal.createSignal(rate);
    const stop = discipline({ pin: signal, hz: rate });
    const errorPpm = () => Math.abs((1 + clockErrorPpm / 1e6) * (1 + getTrim() / 1e6) - 1) * 1e6;
    return { hal, signal, stop, errorPpm };
  }

  test.for(
    [20, 10_000, -10_000, 100_000, -100_000].flatMap((ppm) => [
      [ppm, 1],
      [ppm, 50],
    ]),
  )('pulls in a clock that is %d ppm off from %d Hz within a minute', ([ppm, rate]) => {
    const { hal, errorPpm } = follow(ppm, rate);
    let [last, steps] = [0, 0];
    every(ms(7), () => {
      if (Math.abs(uptime() - last - 7000) > 2) steps++;
      last = uptime();
    });
    hal.advance(minutes(1));
    expect(errorPpm()).toBeLessThan(0.1);
    expect(steps).toBe(0);
  });

  test.for([3, 400, 950, 999])('ignores a glitch %d ms after each pulse', (millis) => {
    const { hal, signal, errorPpm } = follow(10_000);
    hal.advance(seconds(20));
    for (let second = 0; second < 40; second++) {
      hal.advance(ms(millis));
      signal.glitch();
      hal.advance(ms(1000 - millis));
      expect(errorPpm()).toBeLessThan(1);
    }
  });

  test('locks in spite of glitches and missing pulses from the start', () => {
    const { hal, signal, errorPpm } = follow(-100_000);
    for (let turn = 0; turn < 20; turn++) {
      hal.advance(ms(310));
      signal.glitch();
      hal.advance(ms(2600));
      signal.dropEdges(1);
    }
    expect(errorPpm()).toBeLessThan(1);
  });

  test('holds the trim without a reference, and takes it up again at another phase', () => {
    const { hal, signal, errorPpm } = follow(10_000);
    hal.advance(minutes(1));
    const held = getTrim();
    signal.stop();
    hal.advance(hours(1) + ms(337));
    expect(getTrim()).toBe(held);
    setTrim(0);
    signal.resume();
    hal.advance(minutes(1));
    expect(errorPpm()).toBeLessThan(0.1);
  });

  test('learns nothing from a reference of another rate', () => {
    const { hal } = bootMock();
    discipline({ pin: hal.createSignal(0.7), hz: 1 });
    hal.advance(minutes(5));
    expect(getTrim()).toBe(0);
  });

  test('ends when told to, and at the next boot', () => {
    const { hal, signal, stop } = follow(10_000);
    expect(() => discipline({ pin: signal, hz: 1 })).toThrow('running already');
    stop();
    hal.advance(minutes(1));
    expect(getTrim()).toBe(0);
    discipline({ pin: signal, hz: 1 });
    bootMock();
    hal.advance(minutes(1));
    expect(getTrim()).toBe(0);
  });

  test.for([0, NaN, 32_768, undefined])('refuses a rate of %s', (rate) => {
    const { hal } = bootMock();
    expect(() => discipline({ pin: hal.createSignal(1), hz: rate })).toThrow('invalid hz');
  });
});
