/** Runs the benchmark on the emulated RP2040, and prints its tables. docs/benchmarks.md explains them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { program } from 'commander';
import { readImages } from '../../tools/emulator/images.ts';
import { UserError } from '../../tools/errors.ts';
import { Bench } from './bench.ts';
import { markdownRow, markdownTable, withTable, type Table } from './table.ts';
import { TABLES } from './tables/index.ts';
import { pending } from './tables/pending.ts';

const PAGES = ['../../docs/benchmarks.md', '../../README.md'].map((path) => new URL(path, import.meta.url));
const PLOT = new URL('../../docs/images/costs.svg', import.meta.url);

const NAMES = TABLES.map((table) => `  ${table.name}: ${table.measurements.map(({ name }) => name).join(' ')}`).join(
  '\n',
);

/** The tables, each with only the measurements that are named. */
function select(names: string[], mustBeWhole: boolean): Table[] {
  const known = TABLES.flatMap((table) => [table, ...table.measurements].map(({ name }) => name));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UserError(`There is no table or measurement "${unknown}". These exist:\n${NAMES}`);
  return TABLES.flatMap((table) => {
    if (names.length === 0 || names.includes(table.name)) return [table];
    const measurements = table.measurements.filter(({ name }) => names.includes(name));
    if (measurements.length === 0) return [];
    if (mustBeWhole) throw new UserError(`--write takes whole tables. Name the table "${table.name}".`);
    return [{ ...table, measurements }];
  });
}

function openBench(): Bench {
  const { ESPRUINO_RP2040, RP2040_BOOTROM } = process.env;
  if (ESPRUINO_RP2040 && RP2040_BOOTROM) return new Bench(readImages(ESPRUINO_RP2040, RP2040_BOOTROM));
  throw new UserError(
    "The benchmark needs the paths of Espruino's RP2040 firmware and of the boot ROM, in ESPRUINO_RP2040 and RP2040_BOOTROM.",
  );
}

/** Prints each row as soon as it is measured. */
async function measure({ headings, measurements }: Table, bench: Bench): Promise<string[][]> {
  const rows: string[][] = [];
  console.log(markdownTable(headings, []));
  for (const measurement of measurements) {
    const added = await measurement.run(bench);
    console.log(added.map(markdownRow).join('\n'));
    rows.push(...added);
  }
  console.log();
  return rows;
}

async function write(table: Table, rows: string[][]): Promise<void> {
  const text = markdownTable(table.headings, rows);
  for (const page of PAGES) writeFileSync(page, withTable(readFileSync(page, 'utf8'), table.name, text));
  if (table !== pending) return;
  // Vega is slow to load, so a run that draws nothing does without it.
  const { plotOf } = await import('./plot.ts');
  writeFileSync(PLOT, `${await plotOf(rows)}\n`);
}

program
  .name('npm run bench --')
  .argument('[names...]', 'the tables or single measurements to run; by default all')
  .option('--write', 'put the tables into docs/benchmarks.md and README.md as well', false)
  .addHelpText('after', `\nTables, and their measurements:\n${NAMES}`)
  .action(async (names: string[], options: { write: boolean }) => {
    const tables = select(names, options.write);
    const bench = openBench();
    for (const table of tables) {
      const rows = await measure(table, bench);
      if (options.write) await write(table, rows);
    }
  });

await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof UserError)) throw error;
  program.error(`error: ${error.message}`);
});
