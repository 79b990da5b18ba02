// The two ways in which a script can be held in RAM. Each uploads and checks it, and gives the statement that runs it.
import { startStatement } from '../build/parts.ts';
import { UserError } from '../errors.ts';
import { bytesLiteral, chunksOf } from '../link/statements.ts';
import { type Program, stampStatement } from './program.ts';
import { matches, summarise } from './storage.ts';
import type { Target } from './target.ts';
import { upload } from './upload.ts';

export type RamLayout = (target: Target, program: Program) => Promise<string>;

const UPLOAD = 'global.__tickworkUpload';
/** The part of a block that links it to the next, and so holds no text. */
const BLOCK_OVERHEAD_BYTES = 4;
/** For firmware that does not say. */
const LARGEST_BLOCK_BYTES = 16;
/** The share of RAM that a script may take as it starts and still leave the program room for its data. */
const COMFORTABLE_SHARE = 0.5;
/** The upload itself needs about this many for each line. */
const UPLOAD_BLOCKS = 400;

/** Refuses a program that fits in neither way. */
export async function chooseRamLayout({ repl, board }: Target, program: Program): Promise<RamLayout> {
  if (board.blocks === Infinity) return asParts;
  const memory = await repl.evaluate<{ total: number; blocksize?: number }>('process.memory()');
  const { total, blocksize = LARGEST_BLOCK_BYTES } = memory;
  // A part's function holds its text, and each function inside it holds its own text again.
  const forParts = Math.ceil((2 * program.bytes.length) / (blocksize - BLOCK_OVERHEAD_BYTES));
  const forInPlace = Math.ceil(program.bytes.length / blocksize) + UPLOAD_BLOCKS;
  const goesInPlace = board.arch === 'arm' && forParts > COMFORTABLE_SHARE * total;
  const needed = goesInPlace ? forInPlace : forParts;
  if (needed <= total) return goesInPlace ? inPlace : asParts;
  throw new UserError(
    `The program does not fit in RAM: it needs more than ${needed} blocks, and the board has ${total}. Use "flash" without --ram.`,
  );
}

/** The ordinary way. Each part becomes a function before any of them runs, and its text is freed at that moment. */
async function asParts(target: Target, program: Program): Promise<string> {
  const texts = (program.parts ?? [program.code]).map((part) => Buffer.from(part));
  const appends = texts.flatMap((text, index) =>
    chunksOf(text).map(({ chunk }) => `${UPLOAD}[${index}]+=${bytesLiteral(chunk)};`),
  );
  await upload(target, [`${UPLOAD}=${JSON.stringify(texts.map(() => ''))};`, ...appends], async () => {
    for (const [index, text] of texts.entries()) {
      if (!matches(await summarise(target.repl, `${UPLOAD}[${index}]`), text)) return false;
    }
    return true;
  });
  const next = `eval(${UPLOAD}.shift())`;
  const run = program.parts ? startStatement(program.parts.map(() => next)) : `${next};`;
  return `${run}delete ${UPLOAD};${stampStatement(program.stamp)}`;
}

/**
 * For a script that is large for its board. Espruino runs it from one stretch of memory as it would from flash, so no
 * function takes a copy. The first function that Espruino exports locks the stretch, which keeps it from being freed or
 * moved until the next reset.
 */
async function inPlace(target: Target, { bytes }: Program): Promise<string> {
  const lock = 'E.nativeCall(peek32(process.env.EXPTR),"void(JsVar)")';
  const reserver = `function(text){if(!text)return 0;${lock}(text);
${UPLOAD}=new Uint8Array(E.toArrayBuffer(text));return E.getAddressOf(text,true)}`;
  const address = await target.repl.evaluate<number>(`(${reserver})(E.toFlatString({data:0,count:${bytes.length}}))`);
  if (!address)
    throw new UserError(`The program does not fit in RAM: there are no ${bytes.length} free bytes in a row.`);
  const text = `E.memoryArea(${address},${bytes.length})`;
  const writes = chunksOf(bytes).map(({ offset, chunk }) => `${UPLOAD}.set(${bytesLiteral(chunk)},${offset});`);
  await upload(target, writes, async () => matches(await summarise(target.repl, text), bytes));
  return `delete ${UPLOAD};eval(${text});`;
}
