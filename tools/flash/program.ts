import type { BoardProfile } from '../../boards/index.ts';
import { UserError } from '../errors.ts';
import { isUncaughtError } from '../link/lines.ts';
import type { Repl } from '../link/repl.ts';
import { crc32 } from './checksum.ts';
import { footprint } from './storage.ts';

const STARTED_GLOBAL = 'global.__tickwork';

/** A script as it goes to the board. */
export interface Program {
  readonly code: string;
  /** The code, and then the statement that sets the stamp. */
  readonly bytes: Buffer;
  /** What its last statement leaves in a global: proof that this script, and no other, ran to its end. */
  readonly stamp: string;
}

export function createProgram(code: string): Program {
  const stamp = crc32(Buffer.from(code)).toString(16).padStart(8, '0');
  return { code, bytes: Buffer.from(`${code}\n;${stampStatement(stamp)}`), stamp };
}

export function stampStatement(stamp: string): string {
  return `${STARTED_GLOBAL}="${stamp}";`;
}

/** Refuses a program that even an empty Storage could not hold. */
export function checkFitsBoard(program: Program, board: BoardProfile): void {
  const needed = footprint(program.bytes.length);
  if (needed <= board.storageBytes) return;
  throw new UserError(
    `The program does not fit: it needs ${needed} bytes, and the ${board.name} has ${board.storageBytes}.`,
  );
}

/** Calls `start`, and returns only if the program got through its start-up without an uncaught error. */
export async function startAndConfirm(repl: Repl, program: Program, start: () => Promise<unknown>): Promise<void> {
  const errors: string[] = [];
  const stopListening = repl.onOutput((line) => isUncaughtError(line) && errors.push(line));
  try {
    await start();
    const stamp = await repl.evaluate<unknown>(STARTED_GLOBAL);
    if (errors.length > 0) throw new UserError(`The program failed as it started: ${errors[0].replace(/^>+/, '')}`);
    if (stamp !== program.stamp) throw new UserError('The board did not confirm that the program is running.');
  } finally {
    stopListening();
  }
}
