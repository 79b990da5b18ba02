import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { createModel } from '../model/model.ts';
import { createRandom } from '../model/random.ts';
import { runInRounds } from '../model/rounds.ts';
import { describeOnDevices } from '../support/devices.ts';
import { reportFigures, scaled } from './scale.ts';

const app = fileURLToPath(new URL('workload.app.ts', import.meta.url));
const OPERATIONS = { linux: scaled(100_000, 5000), rp2040: scaled(5000, 300) };
/** The Linux interpreter reads its Storage a byte at a time from a file. */
const FROM = { linux: 'ram', rp2040: 'flash' };

describeOnDevices('mixed operations', ({ boardId, run }) => {
  const operations = OPERATIONS[boardId];

  test(`${operations} of them match the model, and memory ends where it began`, { timeout: 3.6e6 }, async () => {
    const expected = [];
    runInRounds(createModel, createRandom(7), operations, (checksum) => expected.push(checksum));
    const { code } = await buildApp({ app, board: findBoard(boardId) });
    const lines = await run(`global.operations=${operations};${code}`, { from: FROM[boardId], limitSeconds: 3000 });
    const rounds = lines.map((line) => line.split(' ').map(Number));
    const blocks = rounds.map(([, usage]) => usage);
    reportFigures(`${boardId}: ${operations} operations; blocks in use after each tenth: ${blocks.join(' ')}`);
    expect(
      rounds.map(([checksum]) => checksum),
      lines.join('\n'),
    ).toEqual(expected);
    expect(new Set(expected).size).toBe(expected.length);
    expect(blocks.at(-1)).toBe(blocks[0]);
  });
});
