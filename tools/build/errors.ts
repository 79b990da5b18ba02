import { isAbsolute, relative } from 'node:path';
import { UserError } from '../errors.ts';

/** A place in a source file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** Source that the build cannot make right on Espruino. */
export class BuildError extends UserError {
  override name: string = 'BuildError';
  readonly place: Place | undefined;

  constructor(reason: string, place?: Place) {
    super(place ? describe(reason, place) : reason);
    this.place = place;
  }
}

/** A message in the form that editors and terminals turn into a link. */
export function describe(reason: string, place: Place): string {
  return `${describePlace(place)}: ${reason}`;
}

export function describePlace({ file, line, column }: Place): string {
  const near = relative(process.cwd(), file);
  return `${near.startsWith('..') || isAbsolute(near) ? file : near}:${line}:${column}`;
}
