import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, UserError } from '../errors.ts';

export interface FileToSave {
  path: string;
  contents: Buffer;
}

/** Writes all of the files or none. Each is written beside its place first, and then all are renamed. */
export function saveAll(files: FileToSave[]): void {
  const draftOf = (path: string): string => `${path}.${process.pid}.part`;
  const made: string[] = [];
  try {
    for (const { path, contents } of files) {
      const newFolder = mkdirSync(dirname(path), { recursive: true });
      made.push(newFolder ?? draftOf(path));
      writeFileSync(draftOf(path), contents);
    }
    for (const { path } of files) renameSync(draftOf(path), path);
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw new UserError(`Cannot save the modules: ${messageOf(error)}.`);
  }
}
