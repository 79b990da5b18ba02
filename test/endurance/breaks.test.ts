import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { describeOn, type Target } from '../support/targets/index.ts';
import { reportFigures, scaled } from './scale.ts';

const APP = fileURLToPath(new URL('breaks.app.ts', import.meta.url));
const BREAKS = scaled(1000, 30);
const HOUR = { timeout: 3_600_000 };
const UNHARMED = { lostByOthers: [], doubled: [], errors: [] };

/** `busyMillis` is about how long a cycle's work takes. */
async function endure(target: Target, { breaks, seed, busyMillis, withTasks, portable }) {
  const board = await target.start((await buildApp({ app: APP, board: findBoard(target.boardId), portable })).code);
  await board.run(2);
  board.write(`\x10start(${breaks},${seed},${busyMillis},${withTasks})\n`);
  const line = board.lines[await board.waitFor(/^\{"cycles"/, 200 + breaks * 20)];
  reportFigures(line);
  return JSON.parse(line);
}

describeOn(['puck'], `${BREAKS} breaks at random moments`, (target) => {
  test('cost no other timer an expiry, and no RAM', HOUR, async () => {
    const totals = await endure(target, { breaks: BREAKS, seed: 10, busyMillis: 3, withTasks: false, portable: false });
    expect(totals).toMatchObject({ ...UNHARMED, growth: 0 });
  });
});

// Tasks and the portable kernel are JavaScript, in which Espruino leaves blocks locked at some breaks. Those would
// fill the board, so the breaks are shared between two, and only the RAM that the program can reach must not grow.
describeOn(['pico-off-usb'], `${BREAKS} breaks at random moments, among tasks too`, (target) => {
  const engines = [
    { engine: 'machine code', portable: false, busyMillis: 14, mostGrowth: 0 },
    // Each of its timers takes a block or two more once the numbers in it have grown large.
    { engine: 'TypeScript', portable: true, busyMillis: 200, mostGrowth: 16 },
  ];
  test.for(engines.flatMap((engine) => [10, 11].map((seed) => ({ ...engine, seed }))))(
    'cost no other timer or task an expiry, on $engine, with seed $seed',
    HOUR,
    async (run) => {
      const totals = await endure(target, { ...run, breaks: BREAKS / 2, withTasks: true });
      expect(totals).toMatchObject(UNHARMED);
      expect(totals.reachableGrowth).toBeLessThanOrEqual(run.mostGrowth);
    },
  );
});
