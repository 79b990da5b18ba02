/** One entry of a stack as Espruino prints it: a heading with a position, some code, and a caret under that. */
export interface Frame {
  /** Counted from 1, in a Storage file if `isInFile`, and otherwise in the text of the function that was running. */
  line: number;
  column: number;
  isInFile: boolean;
  /** The code round the position, without the dots that mark a cut. */
  excerpt: string;
  /** The index in `excerpt` that the caret points at. */
  caret: number;
}

export const LINES_IN_A_FRAME = 3;

/** As in `    at name (file:1:20)` and `    at :1:20`. */
const HEADING = /^\W*at (?:.* \()?(?<file>[^:()]*):(?<line>\d+):(?<column>\d+)\)?$/;
/** Older firmware has ` at line 1 col 20 in file`, and `in function "name" called from line 1 col 20`. */
const OLD_HEADING = /\b(?:at|called from) line (?<line>\d+) col (?<column>\d+)(?: in (?<file>.+))?$/;
const CUT = '...';

/** Reads three lines of a board's output as a frame, if they are one. */
export function readFrame([heading, code, marker]: readonly string[]): Frame | undefined {
  if (marker === undefined || !/^ *\^$/.test(marker.trimEnd())) return undefined;
  const position = (HEADING.exec(heading.trimEnd()) ?? OLD_HEADING.exec(heading.trimEnd()))?.groups;
  if (!position) return undefined;
  const start = code.startsWith(CUT) ? CUT.length : 0;
  return {
    // Espruino does not count a first line in which it can find the letters of "Modules.addCached".
    line: Math.max(Number(position.line), 1),
    column: Number(position.column),
    isInFile: Boolean(position.file),
    excerpt: code.slice(start).replace(/(\.\.\.)?\r?$/, ''),
    caret: marker.indexOf('^') - start,
  };
}
