import { describe, expect, test } from 'vitest';
import { FakeEspruino } from '../../support/fake-espruino.ts';
import { ENGINES } from '../../support/interruptible.ts';

const SOURCES = ['ticklessSource', 'nativeTimerSource', 'pinSource', 'manualSource'];
const WRAPPED = ['clearTimeout', 'clearInterval', 'changeInterval', 'setTime', 'clearWatch'];

/** Gives the kernel something of each kind to hold, of which some has ended by the time that this returns. */
async function startBusyKernel(engine, source) {
  const board = new FakeEspruino(engine);
  const k = board.library;
  const calls = [];
  const note = () => void calls.push(board.time);
  const pass = async (micros) => {
    if (source === 'manualSource') k.isr(() => k.BX_TimerTick(micros));
    await board.idle(micros);
  };
  board.startWave(100);
  k.boot(k[source]({ pin: 2, hz: 100 }), { onError: note });
  k.engine.setObserver(() => undefined);
  for (let count = 1; count <= 9; count++) k.after(k.ms(7 * count), note, { name: 'named' });
  k.after(k.ms(1), () => JSON.parse('{'));
  k.every(k.ms(10), note);
  k.spawn(() => k.sleep(k.ms(5)).then(() => k.withTimeout(k.ms(50), () => k.sleep(k.ms(40)).then(note))));
  await pass(30_000);
  expect(calls.length).toBeGreaterThan(5);

  async function expectNothingLeft() {
    await board.idle(5000);
    calls.length = 0;
    expect([board.machine.locked, board.timeouts.size, board.watches.size]).toEqual([[], 0, 0]);
    expect([board.runningHardwareTimers, WRAPPED.filter((name) => Object.hasOwn(board.globals, name))]).toEqual([
      0,
      [],
    ]);
    await board.idle(1e6);
    expect(calls).toEqual([]);
  }
  return { board, k, pass, expectNothingLeft };
}

describe.for(ENGINES)('on the %s engine, shutdown leaves no lock, timeout, watch or wrapper', (engine) => {
  test.for(SOURCES)('of the %s', async (source) => {
    const { board, k, expectNothingLeft } = await startBusyKernel(engine, source);
    expect(board.machine.locked.length > 0).toBe(engine === 'arm');
    k.shutdown();
    await expectNothingLeft();
  });

  test.for(SOURCES)('of the %s, from a callback that then defragments', async (source) => {
    const { board, k, pass, expectNothingLeft } = await startBusyKernel(engine, source);
    k.after(k.ms(1), () => {
      k.shutdown();
      board.globals.E.defrag();
    });
    await pass(20_000);
    await expectNothingLeft();
  });
});
