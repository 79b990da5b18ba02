import type { Command } from 'commander';
import { UserError } from '../errors.ts';
import type { Verdict } from '../selftest/verdicts.ts';
import { boardOption, portableOption, portOption } from './options.ts';
import { type BoardOptions, withBoard } from './with-board.ts';

const TITLE_WIDTH = 19;

interface SelfTestOptions extends BoardOptions {
  portable?: boolean;
}

export function registerSelfTest(program: Command): void {
  program
    .command('selftest')
    .description('check the kernel on a board, and leave the saved program alone')
    .addOption(boardOption())
    .addOption(portOption())
    .addOption(portableOption())
    .action(selfTest);
}

async function selfTest(options: SelfTestOptions): Promise<void> {
  // Loaded late, because it brings in the compilers.
  const { runSelfTest } = await import('../selftest/selftest.ts');
  const failed: string[] = [];
  await withBoard(options, (repl, reporter) => {
    const onVerdict = (title: string, { status, detail }: Verdict): void => {
      if (status === 'FAIL') failed.push(title);
      reporter.finish();
      console.log(`${status.padEnd(4)}  ${title.padEnd(TITLE_WIDTH)} ${detail}`);
    };
    return runSelfTest(repl, { board: options.board, portable: options.portable, reporter, onVerdict });
  });
  if (failed.length > 0) throw new UserError(`The self-test failed: ${failed.join(', ')}.`);
  console.error('The self-test passed. The saved program, if there is one, has been started again');
}
