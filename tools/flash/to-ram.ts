import { startStatement } from '../build/parts.ts';
import { UserError } from '../errors.ts';
import { bytesLiteral, chunksOf } from '../link/statements.ts';
import { type Program, stampStatement } from './program.ts';
import { resetBoard, STOP_FEEDING } from './reset.ts';
import { prove, startUnproved, startWithHooks } from './start.ts';
import { matches, summarise } from './storage.ts';
import type { Target } from './target.ts';
import { upload } from './upload.ts';

/** An array, with the text of each part of the program. */
const TEXTS = 'global.__tickworkUpload';
/** The text leaves the array, so that it is freed as soon as it has been evaluated. */
const EVALUATE_NEXT = `eval(${TEXTS}.shift())`;
/** The bundle's function, and the copy that each function in it keeps of its own text. */
const COPIES_IN_RAM = 2;
/** The part of a block that links it to the next, and so holds no text. */
const BLOCK_OVERHEAD_BYTES = 4;
/** For firmware that does not say. */
const LARGEST_BLOCK_BYTES = 16;

export interface RamOptions {
  /** Start the program whether or not it confirms, and never interrupt it. */
  readonly force?: boolean;
  /** Called when the upload is over: what the board prints from then on is the program's. */
  readonly onStart?: () => void;
}

/**
 * Runs a program from RAM. Storage is not touched, so the saved program is back after a restart. Returns why a forced
 * program is not known to be running, if it is not.
 */
export async function runFromRam(
  target: Target,
  program: Program,
  { force, onStart }: RamOptions = {},
): Promise<string | undefined> {
  await checkFitsRam(target, program);
  await resetBoard(target);
  await uploadTexts(target, program.parts ?? [program.code]);
  // Each part becomes a function before any of them runs. Their text is gone by then, which saves a third of the RAM.
  const run = program.parts ? startStatement(program.parts.map(() => EVALUATE_NEXT)) : `${EVALUATE_NEXT};`;
  const start = (): Promise<void> => {
    onStart?.();
    // The empty line takes the prompt away from the program's first one.
    return target.repl.run(`${STOP_FEEDING}print();${run}delete ${TEXTS};${stampStatement(program.stamp)}`);
  };
  if (force) return startUnproved(target, program, () => startWithHooks(target, start));
  await prove(target, program, start);
  return undefined;
}

/** The text is gathered first, so that it can be checked before any of it runs. */
async function uploadTexts(target: Target, parts: readonly string[]): Promise<void> {
  const texts = parts.map((part) => Buffer.from(part));
  const appends = texts.flatMap((text, index) =>
    chunksOf(text).map(({ chunk }) => `${TEXTS}[${index}]+=${bytesLiteral(chunk)};`),
  );
  await upload(target, [`${TEXTS}=${JSON.stringify(texts.map(() => ''))};`, ...appends], async () => {
    for (const [index, text] of texts.entries()) {
      if (!matches(await summarise(target.repl, `${TEXTS}[${index}]`), text)) return false;
    }
    return true;
  });
}

export async function checkFitsRam({ repl, board }: Target, program: Program): Promise<void> {
  if (board.blocks === Infinity) return;
  const { total, blocksize = LARGEST_BLOCK_BYTES } = await repl.evaluate<{ total: number; blocksize?: number }>(
    'process.memory()',
  );
  const needed = Math.ceil((COPIES_IN_RAM * program.bytes.length) / (blocksize - BLOCK_OVERHEAD_BYTES));
  if (needed <= total) return;
  throw new UserError(
    `The program does not fit in RAM: it needs about ${needed} blocks, and the board has ${total}. Leave out --ram.`,
  );
}
