import { readFileSync, statSync } from 'node:fs';
import { decodeSource } from './decode.ts';
import { checkSize, MAX_FILE_BYTES } from './limits.ts';

export function isTooLarge(file: string): boolean {
  return (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_FILE_BYTES;
}

/** The text of a source file, in whichever encoding it was saved. */
export function readSource(file: string): string {
  checkSize(statSync(file).size, file);
  return decodeSource(readFileSync(file), file);
}
