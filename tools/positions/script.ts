import type { Frame } from './frames.ts';

/** What comes just before the text that Espruino keeps of a function. */
const FUNCTION_OPENING = /(?:\) ?\{|=> ?\{?)\s*(?:"ram";\s*)?(?:return ?)?$/;
const LONGEST_OPENING = 80;

/** Finds the frames of a board's stack in a built script. */
export class Script {
  private readonly code: string;
  private readonly lineStarts: number[];
  /** The code without its spaces, and the offset in `code` of each character of that. */
  private readonly dense: string;
  private readonly offsets: number[];

  constructor(code: string) {
    this.code = code;
    this.lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)];
    this.dense = withoutSpaces(code);
    this.offsets = [...code.matchAll(/\S/g)].map(({ index }) => index);
  }

  /**
   * The offsets that a frame could stand for: more than one if the same text is in several functions that run from RAM.
   * A position alone could belong to any other code on the board, so the excerpt has to match as well.
   */
  offsetsOf(frame: Frame): number[] {
    if (frame.excerpt.trim() === '') return this.offsetsByPosition(frame);
    const found = this.search(frame.excerpt.slice(0, frame.caret), frame.excerpt.slice(frame.caret));
    const fitting = found.filter((offset) => this.hasPosition(offset, frame));
    return fitting.length > 0 ? fitting : found;
  }

  /** The line counts from 1 and the column from 0, as in a source map. */
  positionOf(offset: number): { line: number; column: number } {
    const index = this.lineStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - this.lineStarts[index] };
  }

  /** Spaces are left out because a board that stores functions as tokens prints them with spaces of its own. */
  private search(before: string, after: string): number[] {
    const [head, tail] = [withoutSpaces(before), withoutSpaces(after)];
    const found: number[] = [];
    for (let at = this.dense.indexOf(head + tail); at >= 0; at = this.dense.indexOf(head + tail, at + 1)) {
      found.push(this.offsets[at + head.length - (tail === '' ? 1 : 0)]);
    }
    return found;
  }

  /** The Linux interpreter prints no excerpt. Its caret still shows how far into its function or line the position is. */
  private offsetsByPosition({ line, column, caret, isInFile }: Frame): number[] {
    const lineStart = this.lineStarts[line - 1];
    const offset = lineStart + column - 1;
    if (!isInFile || !(offset < this.code.length)) return [];
    return offset - caret === lineStart || this.startsFunction(offset - caret) ? [offset] : [];
  }

  private hasPosition(offset: number, frame: Frame): boolean {
    const { line, column } = this.positionOf(offset);
    if (line === frame.line && column === frame.column - 1) return true;
    if (frame.isInFile) return false;
    if (frame.line === 1) return this.startsFunction(offset - (frame.column - 1));
    return column === frame.column - 1 && this.startsFunction(this.lineStarts[line - frame.line] ?? 0);
  }

  private startsFunction(offset: number): boolean {
    return offset > 0 && FUNCTION_OPENING.test(this.code.slice(Math.max(0, offset - LONGEST_OPENING), offset));
  }
}

function withoutSpaces(text: string): string {
  return text.replace(/\s/g, '');
}
