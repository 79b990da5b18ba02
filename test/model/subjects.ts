import { expect } from 'vitest';
import { createMockHal } from '../../entries/testing.ts';
import { FakeEspruino } from '../support/fake-espruino.ts';
import { loadInterruptible, type Engine } from '../support/interruptible.ts';
import { expectKernelToMatchModel } from './against-model.ts';

/** Espruino's shortest timeout, in µs. */
const SHORTEST = 100;
/** A timeout that is no earlier than this, in µs, was meant for the deadline. */
const MEANT = 1000;

/**
 * The board's own clock and timeout, under an event loop whose delay always happens to be right: a timeout that was set
 * for a deadline comes exactly then, as the model expects. One that is missing, or too late, fails the test.
 */
function steppedBoard(board: FakeEspruino) {
  const { engine, ticklessSource } = board.library;
  const hal = ticklessSource();

  function advance(duration: number): void {
    for (const end = board.time + duration; ;) {
      const due = board.time + Math.max(0, engine.firstDeadline() - hal.now());
      const [id, { time }] = board.firstTimeout() ?? [0, { time: Infinity }];
      if (due <= end && time > due + SHORTEST) throw new Error(`the timeout is ${time - due} µs late`);
      const comes = Math.max(board.time, time < due - MEANT ? time : due);
      if (comes > Math.max(end, board.time)) return void (board.time = Math.max(board.time, end));
      board.time = comes;
      let next = id;
      // An exception ends a pass of the machine code, and the next wake-up reports it.
      while (board.serveTimeout(next)) [next] = board.firstTimeout()!;
    }
  }

  return { ...hal, advance, stall: (micros: number) => void (board.time += micros) };
}

function onMock(engine: Engine) {
  return { ...loadInterruptible(engine), createHal: () => createMockHal() };
}

function onBoard(engine: Engine) {
  const board = new FakeEspruino(engine);
  board.statementMicros = 0;
  return { library: board.library, machine: board.machine, createHal: () => steppedBoard(board) };
}

export const CLOCKS = { 'the mock HAL': onMock, "the board's own clock": onBoard };

/** Holds an engine, on one of the `CLOCKS`, against the model, and finds no lock left over. */
export function expectEngineToMatchModel(engine: Engine, clock: string, runs: number): void {
  const { library, machine, createHal } = CLOCKS[clock](engine);
  expectKernelToMatchModel((onError) => library.createKernelSubject(createHal(), onError), runs);
  library.shutdown();
  expect(machine.locked).toEqual([]);
}
