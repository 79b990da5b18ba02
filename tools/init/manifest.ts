import { readFileSync } from 'node:fs';
import { messageOf, UserError } from '../errors.ts';

export type Table = Record<string, string>;

/** The parts of a package.json that `init` reads or writes. */
export interface Manifest {
  name?: string;
  private?: boolean;
  type?: string;
  scripts?: Table;
  dependencies?: Table;
  devDependencies?: Table;
}

export function readManifest(file: string): Manifest {
  try {
    const manifest: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    if (typeof manifest !== 'object' || manifest === null || Array.isArray(manifest))
      throw new Error('it is not a JSON object');
    return manifest;
  } catch (error) {
    throw new UserError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

export function dependenciesOf({ dependencies, devDependencies }: Manifest): Table {
  return { ...devDependencies, ...dependencies };
}

/** Whether it is only the list that `npm install` starts in an empty folder. */
export function isBare(manifest: Manifest): boolean {
  return Object.keys(manifest).every((key) => key === 'dependencies' || key === 'devDependencies');
}

/** The entries of `wanted` whose names `present` lacks. */
export function missingFrom(present: Table | undefined, wanted: Table | undefined): Table {
  return Object.fromEntries(Object.entries(wanted ?? {}).filter(([name]) => present?.[name] === undefined));
}
