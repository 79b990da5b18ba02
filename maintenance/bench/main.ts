/** Runs the benchmark on the emulated RP2040, and prints its tables. With --write it puts them in the docs as well. */
import { readFileSync, writeFileSync } from 'node:fs';
import { readImages } from '../../tools/emulator/images.ts';
import { measureAll } from './measure.ts';
import { plotOf } from './plot.ts';
import { reportOf } from './report.ts';

const PAGE = new URL('../../docs/benchmarks.md', import.meta.url);
const PLOT = new URL('../../docs/images/costs.svg', import.meta.url);
const TABLES = /(?<=<!-- tables -->\n).*?(?=<!-- end of tables -->)/s;

const { ESPRUINO_RP2040, RP2040_BOOTROM } = process.env;
if (!ESPRUINO_RP2040 || !RP2040_BOOTROM) {
  console.error(
    "error: the benchmark needs the paths of Espruino's RP2040 firmware and of the boot ROM, in ESPRUINO_RP2040 and RP2040_BOOTROM.",
  );
  process.exit(1);
}

const results = await measureAll(readImages(ESPRUINO_RP2040, RP2040_BOOTROM), (step) => console.error(step));
const report = reportOf(results);
console.log(report);
if (process.argv.includes('--write')) {
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(TABLES, () => `\n${report}\n\n`),
  );
  writeFileSync(PLOT, `${await plotOf(results)}\n`);
}
