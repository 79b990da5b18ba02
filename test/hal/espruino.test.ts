import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { createRandom } from '../model/random.ts';
import { FakeEspruino } from '../support/fake-espruino.ts';
import { ENGINES } from '../support/interruptible.ts';

let board, k, log;

function powerOn(engine) {
  board = new FakeEspruino(engine);
  k = board.library;
  log = [];
}

afterEach(() => {
  k.shutdown();
  expect([board.machine.locked, board.watches.size]).toEqual([[], 0]);
});

const noteMillis = () => void log.push(Math.round(k.uptime() / 1000));

const SOURCES = ENGINES.flatMap((engine) =>
  ['ticklessSource', 'nativeTimerSource', 'pinSource'].map((source) => [engine, source]),
);

describe.for(SOURCES)('the %s %s, among its neighbours,', ([engine, source]) => {
  beforeEach(() => {
    powerOn(engine);
    board.startWave(100);
    k.boot(k[source]({ pin: 2, hz: 100 }));
  });

  test('survives a bare clearTimeout, clearInterval and clearWatch', async () => {
    k.every(k.ms(100), noteMillis);
    board.globals.setTimeout(() => log.push('cleared'), 10);
    for (const clear of ['clearTimeout', 'clearInterval', 'clearWatch']) {
      board.globals[clear]();
      await board.idle(110_000);
    }
    expect([log, board.printed]).toEqual([[100, 200, 300], []]);
  });

  test('survives the clearing of a stale id that has become its own', async () => {
    k.after(k.ms(100), noteMillis);
    board.globals.clearTimeout(1);
    board.globals.clearWatch(1);
    await board.idle(500_000);
    expect([log, board.printed]).toEqual([[100], []]);
  });

  test('holds one timeout and its backstop, however many timers run, and leaves only those of others behind', async () => {
    const own = board.globals.setTimeout(noteMillis, 1000);
    const timers = Array.from({ length: 20 }, (_, index) => k.after(k.ms(500 - index), noteMillis));
    expect(board.timeouts.size).toBe(3);
    timers.forEach(k.cancel);
    // The machine code lets its last timeout come, for nothing.
    await board.idle(engine === 'arm' ? 510_000 : 10_000);
    expect([[...board.timeouts.keys()], board.runningHardwareTimers]).toEqual([[own], 0]);
    k.boot(k.manualSource());
    expect(board.watches.size).toBe(0);
  });

  test('goes on after Espruino has dropped its timeout uncalled', async () => {
    k.every(k.ms(100), noteMillis);
    const [[first]] = [...board.timeouts].sort(([, one], [, other]) => one.time - other.time);
    board.timeouts.delete(first);
    await board.idle(1_050_000);
    expect([log.length, log.at(-1)]).toEqual([10, 1000]);
  });

  test('prints an error with the name of its timer', async () => {
    k.after(0, () => JSON.parse('{'), { name: 'parser' });
    await board.idle(20_000);
    expect(board.printed).toEqual([expect.stringMatching(/^Uncaught SyntaxError.* in parser\n[^]* at /)]);
  });
});

describe.for(ENGINES)('the %s nativeTimerSource', (engine) => {
  beforeEach(() => powerOn(engine));

  test.for([{ MODULES: 'Storage' }, { BOARD: 'LINUX' }, { EMULATED: true }])('is refused with %j', (env) => {
    const refusal = engine === 'arm' && env.EMULATED ? /runs no machine code/ : /needs the hardware timer/;
    expect(() => new FakeEspruino(engine, env).library.nativeTimerSource()).toThrow(refusal);
  });

  test('pre-empts busy code for longer than Espruino has timer slots', () => {
    k.boot(k.nativeTimerSource());
    k.every(k.ms(10), noteMillis);
    for (let turn = 0; turn < 1000; turn++) board.pass(1000);
    expect(log.slice(0, 100)).toEqual(Array.from({ length: 100 }, (_, index) => 10 * (index + 1)));
  });

  test('leaks no slot wherever an expiry interrupts its return from busy code', async () => {
    board.statementMicros = 200;
    for (let busy = 300_000; busy < 330_000; busy += engine === 'arm' ? 1300 : 100) {
      k.boot(k.nativeTimerSource());
      const timer = k.every(k.ms(30), () => undefined);
      for (const end = board.time + busy; board.time < end;) board.pass(100);
      await board.idle(60_000);
      k.cancel(timer);
      await board.idle(60_000);
      expect(board.runningHardwareTimers, `after ${busy} µs`).toBe(0);
    }
  });

  test('recovers from an alarm that the hardware loses', async () => {
    k.boot(k.nativeTimerSource());
    k.every(k.ms(20), noteMillis);
    board.timerIsDead = true;
    await board.idle(50_000);
    board.timerIsDead = false;
    await board.idle(20_000);
    expect(log).toEqual([20, 40, 60]);
  });

  test('goes on from the event loop when others hold every slot', async () => {
    for (let slot = 0; slot < 16; slot++)
      board.globals.require().add({ fn: () => undefined, time: 5e4, interval: 5e4 });
    k.boot(k.nativeTimerSource());
    k.every(k.ms(20), noteMillis);
    await board.idle(50_000);
    expect(log).toEqual([20, 40]);
  });

  test.for([7, 23, 61])(
    'loses no timer, task or neighbour while its ticks land in its own code, at %d µs a statement',
    async (cost) => {
      const random = createRandom(cost);
      const counts = { started: 0, ended: 0, early: 0 };
      const track = (delay) => {
        const due = board.time + delay;
        counts.started++;
        return () => void (board.time < due - 1 ? counts.early++ : counts.ended++);
      };
      const actions = [
        (delay) => k.after(delay, track(delay)),
        (delay) => k.cancel(k.after(delay, track(delay))) && counts.ended++,
        (delay) => k.after(delay, () => board.globals.setTimeout(track(delay), delay / 1000)),
        (delay) => k.spawn(() => k.sleep(delay).then(track(0))),
        (delay) => board.pass(delay),
      ];
      board.statementMicros = cost;
      k.boot(k.nativeTimerSource());
      for (let turn = 0; turn < (engine === 'arm' ? 400 : 3000); turn++) {
        actions[random(actions.length)](random(8000));
        if (!random(3)) await board.idle(random(150 * cost) + 100 * cost);
      }
      await board.idle(60e6);
      expect(counts).toEqual({ started: counts.started, ended: counts.started, early: 0 });
      expect([board.printed, board.timeouts.size, board.runningHardwareTimers]).toEqual([[], 0, 0]);
    },
  );
});

describe.for(ENGINES)('the %s pinSource', (engine) => {
  beforeEach(() => powerOn(engine));

  test('refuses a rate that it cannot hold', () => {
    const most = engine === 'arm' ? 32768 : 512;
    expect(() => k.pinSource({ pin: 2, hz: 2 * most })).toThrow(`at most ${most} Hz, not ${2 * most}`);
  });

  // An interrupt drops none.
  if (engine === 'portable')
    test('counts the edges that were dropped', async () => {
      board.startWave(505);
      k.boot(k.pinSource({ pin: 2, hz: 500 }));
      await board.idle(1e6);
      board.dropEdges(15);
      await board.idle(2e6 - board.time);
      expect(Math.abs(k.uptime() - 2.02e6)).toBeLessThan(4000);
    });

  test('prints the loss and the return of its signal', async () => {
    board.startWave(100);
    k.boot(k.pinSource({ pin: 2, hz: 100 }));
    k.every(k.ms(500), () => undefined);
    board.dropEdges(1000);
    await board.idle(12e6);
    expect(board.printed).toEqual(['tickwork: pin source signal lost', 'tickwork: pin source ok']);
  });

  test.for([undefined, { hz: 60 }, { pin: 2 }])(
    'names what is missing from %j, and leaves the running kernel alone',
    async (options) => {
      k.boot(k.ticklessSource());
      k.after(k.ms(5), noteMillis);
      expect(() => k.boot(k.pinSource(options))).toThrow(/invalid (pin|hz)/);
      await board.idle(10_000);
      expect(log).toEqual([5]);
    },
  );
});

test('the edge counter in machine code counts rising edges, and carries into its upper word', () => {
  powerOn('arm');
  const counter = k.createEdgeCounter(2, 100);
  counter.start();
  const [[{ view }], [{ listener }]] = [board.machine.locked, [...board.watches.values()]];
  // The count's lower word follows the pointer to Espruino's exports.
  view.setUint32(4, 0xfffffffe, true);
  [true, false, true, false, true].forEach(listener);
  expect(counter.count()).toBe(2 ** 32 + 1);
  counter.stop();
});

describe.for(ENGINES)('an exception from a callback of the %s engine', (engine) => {
  test("reaches onError once, with its name, and not the application's listener for its own errors", async () => {
    powerOn(engine);
    const errors = [new Error('first'), 'second'];
    const own = (error) => log.push(['uncaught', error]);
    board.globals.process.prependListener('uncaughtException', own);
    k.boot(k.ticklessSource(), { onError: (error, name) => log.push([name, error]) });
    const fail = (error) => () => {
      throw error;
    };
    errors.forEach((error, index) => k.after(k.ms(5), fail(error), { name: `timer ${index}` }));
    k.after(k.ms(6), noteMillis);
    board.globals.setTimeout(fail('own'), 20);
    await board.idle(30_000);
    expect(log).toEqual([['timer 0', errors[0]], ['timer 1', errors[1]], 6, ['uncaught', 'own']]);
    expect(board.globals.process['#onuncaughtException']).toEqual([own]);
  });
});
