// How much Storage and RAM a program takes.
import { readFileSync } from 'node:fs';
import { build, type Bench } from '../bench.ts';
import type { Board } from '../board.ts';
import type { Measurement, Table } from '../table.ts';

const BUILT_IN_BLINKER = 'setInterval(()=>LED1.toggle(),1e3/3);';

/** The program gets a second to finish starting. */
function blocksOf(board: Board): string {
  board.emulator.run(1e6);
  return `${board.blocksInUse()}`;
}

async function rowsOf(bench: Bench, label: string, path: string, kernels: boolean[]): Promise<string[][]> {
  const source = readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
  const rows = [];
  for (const portable of kernels) {
    const bytes = Buffer.byteLength(await build(source, 'rp2040', portable));
    const blocks = blocksOf(await bench.tickwork(source, portable));
    rows.push([portable ? `${label}, with the portable kernel` : label, `${bytes}`, blocks]);
  }
  return rows;
}

const blinker: Measurement = {
  name: 'blinker',
  run: async (bench) => [
    ['A blinker on `setInterval`', `${BUILT_IN_BLINKER.length}`, blocksOf(await bench.builtIn(BUILT_IN_BLINKER))],
    ...(await rowsOf(bench, 'The blinker example', 'examples/blinker.ts', [false, true])),
  ],
};

const everything: Measurement = {
  name: 'everything',
  run: (bench) => rowsOf(bench, 'A program that uses everything', 'test/endurance/everything.app.ts', [false]),
};

export const sizes: Table = {
  name: 'sizes',
  headings: ['Program', 'Bytes of Storage', 'Blocks of RAM'],
  measurements: [blinker, everything],
};
