import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { flash } from '../flash/flash.ts';
import { findPort } from '../link/find-port.ts';
import { openLink } from '../link/link.ts';
import { Repl } from '../link/repl.ts';
import { buildForBoard } from './build-for-board.ts';
import { boardOption, portableOption, portOption } from './options.ts';
import { createReporter } from './reporter.ts';

interface FlashOptions {
  board: BoardProfile;
  port?: string;
  ram?: boolean;
  portable?: boolean;
}

export function registerFlash(program: Command): void {
  program
    .command('flash')
    .description('build an application, put it on a board and start it')
    .argument('<app>', 'a .ts or .js file')
    .addOption(boardOption())
    .addOption(portOption())
    .option('--ram', 'run it from RAM until the next restart, and leave the saved program alone')
    .addOption(portableOption())
    .action(buildAndFlash);
}

async function buildAndFlash(app: string, { board, port, ram, portable }: FlashOptions): Promise<void> {
  const code = await buildForBoard(app, board, portable);
  const link = await openLink(port ?? (await findPort()), board.consoleBaud);
  const reporter = createReporter();
  try {
    await flash(new Repl(link), { code, board, ram, reporter });
    reporter.note(
      `The checksum matches, and the program is running from ${ram ? 'RAM' : `${board.programFile} in flash`}`,
    );
  } finally {
    reporter.finish();
    await link.close();
  }
}
