import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Bench } from '../../maintenance/bench/bench.ts';
import { MARK } from '../../maintenance/bench/board.ts';
import { costOfTurn, COUNT, counting, latenessOfCalls } from '../../maintenance/bench/methods.ts';
import { withTable } from '../../maintenance/bench/table.ts';
import { TABLES } from '../../maintenance/bench/tables/index.ts';
import { readImages } from '../../tools/emulator/images.ts';
import { describeOnRp2040 } from '../support/devices.ts';

test.for(TABLES.map(({ name }) => name))('the page has one place for the table %s', (name) => {
  const page = readFileSync(new URL('../../docs/benchmarks.md', import.meta.url), 'utf8');
  const written = withTable(page, name, '$& new');
  expect(written.split('$& new')).toHaveLength(2);
  expect(written.match(/^#|<!--/gm)).toEqual(page.match(/^#|<!--/gm));
});

describeOnRp2040("the benchmark's methods", () => {
  const bench = () => new Bench(readImages(process.env.ESPRUINO_RP2040!, process.env.RP2040_BOOTROM!));

  test('count the time for which a callback is busy, and not the sleep between calls', async () => {
    const board = await bench().builtIn(`${counting(3)}
      setInterval(function () { ${COUNT} for (var end = getTime() + 0.005; getTime() < end; ); }, 100);`);
    expect(costOfTurn(board, 3)).toBeGreaterThan(5);
    expect(costOfTurn(board, 3)).toBeLessThan(7);
  });

  test('see a timer that is slower than it claims', async () => {
    const board = await bench().builtIn(`${MARK}; setInterval(function () { ${MARK}; }, 210);`);
    const [first, second] = latenessOfCalls(board, 200, 2);
    expect(second - first).toBeCloseTo(10, 0);
  });
});
