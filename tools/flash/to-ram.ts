import { UserError } from '../errors.ts';
import { bytesLiteral, chunksOf } from '../link/statements.ts';
import { sendWithEspruinoCli } from './espruino-cli.ts';
import { type Program, stampStatement, startAndConfirm } from './program.ts';
import { resetBoard, STOP_FEEDING } from './reset.ts';
import { matches, summarise } from './storage.ts';
import type { Target } from './target.ts';

const BUFFER_GLOBAL = 'global.__tickworkUpload';
/** The global goes first, so that the text is freed as soon as it has been evaluated. */
const TAKE_BUFFER = `(function(text){delete ${BUFFER_GLOBAL};return text})(${BUFFER_GLOBAL})`;
/** A bundle is a function that calls itself. Called apart, it runs when the text is gone, which saves a third of the RAM. */
const SELF_CALL = /^\(function\(\)\{.*\}\)(\(\);)$/;
/** The bundle's function, and the copy that each function in it keeps of its own text. */
const COPIES_IN_RAM = 2;
/** The part of a block that links it to the next, and so holds no text. */
const BLOCK_OVERHEAD_BYTES = 4;
/** For firmware that does not say. */
const LARGEST_BLOCK_BYTES = 16;

/** Runs a program from RAM. Storage is not touched, so the saved program is back after a restart. */
export async function runFromRam(target: Target, program: Program): Promise<void> {
  const { repl, identity, reporter } = target;
  await checkFitsRam(target, program);
  await resetBoard(target);
  const call = SELF_CALL.exec(program.code)?.[1] ?? '';
  const text = Buffer.from(program.code.slice(0, program.code.length - call.length));
  // The text is gathered first, so that it can be checked before any of it runs.
  const appends = chunksOf(text).map(({ chunk }) => `${BUFFER_GLOBAL}+=${bytesLiteral(chunk)};`);
  await sendWithEspruinoCli(repl.link, identity, [`${BUFFER_GLOBAL}="";`, ...appends], (fraction) =>
    reporter.progress('Uploading', fraction),
  );
  await repl.greet();
  if (!matches(await summarise(repl, BUFFER_GLOBAL), text)) {
    throw new UserError('The upload was damaged on its way: the checksum does not match. It was not run.');
  }
  const start = `${STOP_FEEDING}eval(${TAKE_BUFFER})${call};${stampStatement(program.stamp)}`;
  await startAndConfirm(repl, program, () => repl.run(start));
}

async function checkFitsRam({ repl, board }: Target, program: Program): Promise<void> {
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
