import { boot, cancelTask, ms, nextExpiry, shutdown, spawn, waitForEdge } from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const PIN = 2;
const watches = new Map();
const clearWatch = (id) => void watches.delete(id);
let hal;

beforeEach(() => {
  let lastId = 0;
  watches.clear();
  vi.stubGlobal('setWatch', (listener, pin, options) => {
    watches.set(++lastId, { listener, pin, options });
    return lastId;
  });
  vi.stubGlobal('clearWatch', clearWatch);
  vi.stubGlobal('getTime', () => 100);
  hal = createMockHal({ rethrow: true });
  boot(hal);
});

afterEach(() => {
  shutdown();
  vi.unstubAllGlobals();
});

/** Starts a task that waits for up to 50 ms, and lets 10 ms pass. */
async function startWaiting() {
  const outcomes: unknown[] = [];
  const task = spawn(async () => {
    try {
      outcomes.push(await waitForEdge(PIN, { edge: 'falling', debounce: ms(2), timeout: ms(50) }));
    } catch (error) {
      outcomes.push((error as Error).name);
    }
  });
  await hal.advanceAsync(ms(10));
  expect([...watches.values()]).toMatchObject([{ pin: PIN, options: { edge: 'falling', debounce: 2 } }]);
  return { task, outcomes };
}

function expectNothingLeft() {
  expect(watches.size).toBe(0);
  expect(globalThis['clearWatch']).toBe(clearWatch);
  expect(nextExpiry()).toBe(Infinity);
}

test('an edge gives its time stamp as an uptime, and clears the watch and the time-out', async () => {
  const { outcomes } = await startWaiting();
  watches.get(1).listener({ time: 99.997, state: false });
  await hal.advanceAsync(ms(1));
  expect(outcomes).toEqual([{ time: ms(7), state: false }]);
  expectNothingLeft();
});

test('a time-out clears the watch', async () => {
  const { outcomes } = await startWaiting();
  await hal.advanceAsync(ms(39));
  expect(outcomes).toEqual([]);
  await hal.advanceAsync(ms(1));
  expect(outcomes).toEqual([undefined]);
  expectNothingLeft();
});

test('a cancellation clears the watch and the time-out', async () => {
  const { task, outcomes } = await startWaiting();
  cancelTask(task);
  await hal.advanceAsync(ms(1));
  expect(outcomes).toEqual(['CancelledError']);
  expectNothingLeft();
});

test.each([
  [undefined, {}, 'invalid pin: undefined'],
  [PIN, 'rising', 'invalid options: "rising"'],
  [PIN, { edge: 'up' }, 'invalid edge: "up"'],
  [PIN, { debounce: -1 }, 'invalid debounce: -1'],
  [PIN, { timeout: NaN }, 'invalid timeout: NaN'],
])('pin %s with %o is refused by name, and sets no watch', (pin, options, message) => {
  expect(() => waitForEdge(pin as never, options as never)).toThrow(`tickwork: ${message}`);
  expectNothingLeft();
});
