import type { Command } from 'commander';
import { flash } from '../flash/flash.ts';
import { rememberFlashed } from '../flash/flashed.ts';
import { buildAndAnnounce } from './build-for-board.ts';
import { boardOption, minifyOption, portableOption, portOption } from './options.ts';
import { type BoardOptions, withBoard } from './with-board.ts';

interface FlashOptions extends BoardOptions {
  ram?: boolean;
  force?: boolean;
  portable?: boolean;
  minify: boolean;
}

export function registerFlash(program: Command): void {
  program
    .command('flash')
    .description('build an application, put it on a board and start it')
    .argument('<app>', 'a .ts or .js file')
    .addOption(boardOption())
    .addOption(portOption())
    .option('--ram', 'run it from RAM until the next restart, and leave the saved program alone')
    .option('--force', 'skip the trial run, and go ahead even if the program does not confirm that it runs')
    .addOption(portableOption())
    .addOption(minifyOption())
    .action(buildAndFlash);
}

async function buildAndFlash(app: string, options: FlashOptions): Promise<void> {
  const { board, ram, force, portable, minify } = options;
  const built = await buildAndAnnounce({ app, board, portable, minify });
  const { doubt } = await withBoard(options, (repl, reporter) =>
    flash(repl, { ...built, board, ram, force, reporter }),
  );
  rememberFlashed(built, ram ? 'ram' : 'storage');
  const place = ram ? 'RAM' : `${board.programFile} in flash`;
  if (doubt === undefined) console.error(`The checksum matches, and the program is running from ${place}`);
  else console.error(`The checksum matches, and the program is in ${place}\nwarning: ${doubt}`);
}
