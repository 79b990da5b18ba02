import { type Program, stampStatement, stampTest, STARTING } from './program.ts';
import { chooseRamLayout } from './ram-layouts.ts';
import { resetBoard, STOP_FEEDING } from './reset.ts';
import { prove, startUnproved, startWithHooks } from './start.ts';
import type { Target } from './target.ts';

export interface RamOptions {
  /** Start the program whether or not it confirms, and never interrupt it. */
  readonly force?: boolean;
  /** Called when the new program has been accepted, and the running one is about to be stopped. */
  readonly onStop?: () => void;
  /** Called when the upload is over: what the board prints from then on is the new program's. */
  readonly onStart?: () => void;
}

/**
 * Runs a program from RAM. Storage is not touched, so the saved program is back after a restart. Returns why a forced
 * program is not known to be running, if it is not.
 */
export async function runFromRam(
  target: Target,
  program: Program,
  options: RamOptions = {},
): Promise<string | undefined> {
  const layOut = await target.repl.despiteFullRam(() => chooseRamLayout(target, program));
  options.onStop?.();
  await resetBoard(target);
  const run = await layOut(target, program);
  const start = (): Promise<void> => {
    options.onStart?.();
    // The empty line takes the prompt away from the program's first one.
    return target.repl.run(`${STOP_FEEDING}${stampStatement(STARTING)}console.info();${run}`);
  };
  if (options.force) return startUnproved(target, program, () => startWithHooks(target, start));
  await prove(target, program, { start, witness: `${stampTest(STARTING)}||${stampTest(program.stamp)}` });
  return undefined;
}
