import { after, every, ms, seconds, sleep, spawn, startWatchdog, uptime } from 'tickwork';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors;

beforeEach(() => void ({ hal, errors } = bootMock()));
afterEach(() => void vi.unstubAllGlobals());

function hog(period, takes, options?) {
  every(ms(period), () => hal.stall(ms(takes)), options);
}

/** Returns a list that fills with the lateness of each call, in milliseconds. */
function probe(period) {
  const lateness = [];
  every(ms(period), () => lateness.push(uptime() / 1000 - (lateness.length + 1) * period));
  return lateness;
}

test.for(['burst', 'skip', 'delay'])(
  'a %s callback that outlasts its period delays the others by one call',
  (missed) => {
    hog(10, 150, { missed });
    const [slow, fast] = [probe(1000), probe(7)];
    hal.advance(seconds(60));
    expect(slow.length).toBeGreaterThanOrEqual(59);
    expect(Math.max(...slow, ...fast)).toBeLessThanOrEqual(150);
  },
);

test('timers that overload the board only together delay the others by a slice and one call of each', () => {
  hog(10, 6);
  hog(100, 60);
  hog(100, 60);
  const lateness = probe(1000);
  hal.advance(seconds(60));
  expect(lateness.length).toBeGreaterThanOrEqual(59);
  expect(Math.max(...lateness.slice(2))).toBeLessThanOrEqual(25 + 6 + 60 + 60);
});

test('a backlog that shrinks is served by deadline', () => {
  const order = [];
  every(ms(10), () => (order.push('periodic'), hal.stall(ms(2))));
  after(ms(35), () => order.push('once'));
  hal.stall(ms(50));
  hal.advance(0);
  expect(order.slice(0, 5)).toEqual(['periodic', 'periodic', 'periodic', 'once', 'periodic']);
});

test('tasks go ahead of a growing backlog, and do not starve it', async () => {
  let calls = 0;
  const lateness = [];
  every(ms(100), () => (calls++, hal.stall(ms(150))));
  spawn(async () => {
    for (;;) {
      const due = uptime() + ms(700);
      await sleep(ms(700));
      lateness.push((uptime() - due) / 1000);
    }
  });
  await hal.advanceAsync(seconds(30));
  expect(lateness.length).toBeGreaterThan(10);
  expect(Math.max(...lateness)).toBeLessThanOrEqual(150);
  expect(calls).toBeGreaterThanOrEqual(199);
});

test('overload does not make the watchdog reset a healthy board', () => {
  const feeds = [0];
  vi.stubGlobal('E', { enableWatchdog: () => undefined, kickWatchdog: () => feeds.push(uptime()) });
  every(ms(200), startWatchdog(seconds(1)).register('main', ms(500)));
  hog(100, 150);
  hal.advance(seconds(60));
  expect(errors).toEqual([]);
  expect(feeds.at(-1)).toBeGreaterThan(seconds(59));
  expect(Math.max(...feeds.slice(1).map((time, index) => time - feeds[index]))).toBeLessThan(ms(500));
});
