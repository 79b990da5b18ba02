import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { describeOn } from '../support/targets/index.ts';
import { reportFigures, scaled } from './scale.ts';

const APP = fileURLToPath(new URL('breaks.app.ts', import.meta.url));
const BREAKS = scaled(500, 40);

describeOn(['pico-off-usb'], `${BREAKS} breaks at random moments`, (target) => {
  test.for([
    { engine: 'machine code', portable: false, busyMillis: 14 },
    { engine: 'TypeScript', portable: true, busyMillis: 110 },
  ])(
    'lose and double no expiry of another timer, on $engine',
    { timeout: 3_600_000 },
    async ({ portable, busyMillis }) => {
      const board = await target.start((await buildApp({ app: APP, board: findBoard(target.boardId), portable })).code);
      await board.run(2);
      board.write(`\x10start(${BREAKS},${busyMillis},true)\n`);
      const line = board.lines[await board.waitFor(/^\{"cycles"/, BREAKS * 10)];
      reportFigures(line);
      const { cycles, breaks, lostByOthers, tasksLostSilently, doubled, errors, usage } = JSON.parse(line);

      expect({ lostByOthers, doubled, errors }).toEqual({ lostByOthers: 0, doubled: [], errors: [] });
      // Espruino hides a break that comes as it calls a promise's reaction, before the task's code has begun.
      expect(tasksLostSilently).toBeLessThan(cycles / 4);
      // On ARM a break can leave RAM behind. This keeps that from getting worse.
      expect(usage[1] - usage[0]).toBeLessThan(breaks * 10);
    },
  );
});
