import type { BoardProfile } from '../../boards/index.ts';
import type { BuildResult } from '../build/result.ts';
import { UserError } from '../errors.ts';
import { crc32 } from './checksum.ts';
import { footprint } from './storage.ts';

export const STAMP_GLOBAL = 'global.__tickwork';
/** Stands in place of the stamp of a program in RAM until it has run to its end. */
export const STARTING = 'starting';

/** A build's result, or any other code. */
export type Script = Pick<BuildResult, 'code'> & Partial<BuildResult>;

/** A script as it goes to the board. */
export interface Program extends Script {
  /** The code, and then the statement that sets the stamp. */
  readonly bytes: Buffer;
  /** What its last statement leaves in a global: proof that this script, and no other, ran to its end. */
  readonly stamp: string;
}

export function createProgram(script: Script | string): Program {
  if (typeof script === 'string') return createProgram({ code: script });
  const stamp = stampOf(script.code);
  return { ...script, bytes: Buffer.from(`${script.code}\n;${stampStatement(stamp)}`), stamp };
}

export function stampOf(code: string): string {
  return crc32(Buffer.from(code)).toString(16).padStart(8, '0');
}

export function stampStatement(stamp: string): string {
  return `${STAMP_GLOBAL}="${stamp}";`;
}

/** An expression that says whether the board holds this stamp. */
export function stampTest(stamp: string): string {
  return `${STAMP_GLOBAL}==="${stamp}"`;
}

/** Refuses a program that even an empty Storage could not hold. */
export function checkFitsBoard(program: Program, board: BoardProfile): void {
  const needed = footprint(program.bytes.length);
  if (needed <= board.storageBytes) return;
  throw new UserError(
    `The program does not fit: it needs ${needed} bytes, and the ${board.name} has ${board.storageBytes}.`,
  );
}
