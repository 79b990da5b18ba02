import type { Frame } from './frames.ts';

/** What comes just before the text that Espruino keeps of a function. */
const FUNCTION_OPENING = /(?:\)\{(?:return ?)?|=>\{?(?:return ?)?)$/;
const LONGEST_OPENING = '=>{return '.length;

/** Finds the frames of a board's stack in the one line of a built script. */
export class Script {
  private readonly code: string;
  /** The code without its spaces, and the offset in `code` of each character of that. */
  private readonly dense: string;
  private readonly offsets: number[];

  constructor(code: string) {
    this.code = code;
    this.dense = withoutSpaces(code);
    this.offsets = [...code.matchAll(/\S/g)].map(({ index }) => index);
  }

  /**
   * The offsets that a frame could stand for: more than one if the same text is in several functions that run from RAM.
   * The excerpt decides, since a position alone could belong to any other code on the board.
   */
  offsetsOf(frame: Frame): number[] {
    const found = this.search(frame.excerpt.slice(0, frame.caret), frame.excerpt.slice(frame.caret));
    const fitting = found.filter((offset) => this.hasColumn(offset, frame));
    return fitting.length > 0 ? fitting : found;
  }

  /** Spaces are left out because a board that stores functions as tokens prints them with spaces of its own. */
  private search(before: string, after: string): number[] {
    const [head, tail] = [withoutSpaces(before), withoutSpaces(after)];
    const found: number[] = [];
    if (head + tail === '') return found;
    for (let at = this.dense.indexOf(head + tail); at >= 0; at = this.dense.indexOf(head + tail, at + 1)) {
      found.push(this.offsets[at + head.length - (tail === '' ? 1 : 0)]);
    }
    return found;
  }

  private hasColumn(offset: number, { column, isInFile }: Frame): boolean {
    const start = offset - (column - 1);
    if (start === 0) return true;
    return (
      !isInFile && start > 0 && FUNCTION_OPENING.test(this.code.slice(Math.max(0, start - LONGEST_OPENING), start))
    );
  }
}

function withoutSpaces(text: string): string {
  return text.replace(/\s/g, '');
}
