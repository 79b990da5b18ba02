import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { UserError } from '../errors.ts';
import { findPort } from '../link/find-port.ts';
import { openLink } from '../link/link.ts';
import { Repl } from '../link/repl.ts';
import type { Verdict } from '../selftest/verdicts.ts';
import { boardOption, portableOption, portOption } from './options.ts';
import { createReporter } from './reporter.ts';

const TITLE_WIDTH = 19;

interface SelfTestOptions {
  board: BoardProfile;
  port?: string;
  portable?: boolean;
}

export function registerSelfTest(program: Command): void {
  program
    .command('selftest')
    .description('check the kernel on a board, from RAM, and leave the saved program alone')
    .addOption(boardOption())
    .addOption(portOption())
    .addOption(portableOption())
    .action(selfTest);
}

async function selfTest({ board, port, portable }: SelfTestOptions): Promise<void> {
  // Loaded late, because it brings in the compilers.
  const { runSelfTest } = await import('../selftest/selftest.ts');
  const link = await openLink(port ?? (await findPort()), board.consoleBaud);
  const reporter = createReporter();
  const failed: string[] = [];
  const onVerdict = (title: string, { status, detail }: Verdict): void => {
    if (status === 'FAIL') failed.push(title);
    reporter.finish();
    console.log(`${status.padEnd(4)}  ${title.padEnd(TITLE_WIDTH)} ${detail}`);
  };
  try {
    await runSelfTest(new Repl(link), { board, portable, reporter, onVerdict });
  } finally {
    reporter.finish();
    await link.close();
  }
  if (failed.length > 0) throw new UserError(`The self-test failed: ${failed.join(', ')}.`);
  reporter.note('The self-test passed. The saved program, if there is one, has been started again');
}
