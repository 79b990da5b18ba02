import { separateFrame } from '../link/lines.ts';
import { LINES_IN_A_FRAME } from '../positions/frames.ts';
import { type Built, mapErrorText } from '../positions/positions.ts';

/** Takes each line that a board prints, and gives the lines to show for it. */
export type OutputMapper = (line: string) => string[];

/** The first line of a stack frame, in newer firmware and in older. */
const FRAME_HEADING = /^\s*at .*:\d+:\d+\)?$|^\s*(at|in function .*called from) line \d+ col \d+/;

export function isFrameHeading(line: string): boolean {
  return FRAME_HEADING.test(line);
}

/** Shows each stack frame as the user's file and line. Only a frame is held back, until its last line has come. */
export function createOutputMapper(built: Built): OutputMapper {
  const held: string[] = [];
  const map = (line: string): string[] => {
    if (held.length === 0 && !isFrameHeading(line)) return [line];
    if (held.push(line) < LINES_IN_A_FRAME) return [];
    const mapped = mapErrorText(held.splice(0).join('\n'), built);
    // A frame inside Tickwork maps to nothing.
    return mapped === '' ? [] : mapped.split('\n');
  };
  return (line) => separateFrame(line).flatMap(map);
}

/** Returns a function that shows a line of a board's output on standard output. */
export function createOutputPrinter(built: Built): (line: string) => void {
  const map = createOutputMapper(built);
  return (line) => {
    // The board's own text has one byte in each character, and a file's name does not.
    for (const text of map(line)) if (text !== '') process.stdout.write(`${text}\n`, text === line ? 'latin1' : 'utf8');
  };
}
