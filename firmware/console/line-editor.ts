/** Builds lines from what a terminal sends, one character at a time and in bounded memory. */
import { LONGEST_LINE } from './execute.ts';

/** Stands in a line for noise, so that the line is refused. */
export const NOISE = '\0';

const CTRL_C = 3;
const BACKSPACE = 8;
const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const XON = 17;
const XOFF = 19;
const CTRL_U = 21;
const ESCAPE = 27;
const DELETE = 127;
/** No byte of UTF-8 is higher. */
const HIGHEST_BYTE = 0xf4;

/** The returned function takes a character, and returns its echo. @seldom */
export function createLineEditor(onLine: (line: string) => void): (character: string) => string {
  let line = '';
  let previousLine = '';
  let noise = '';
  let previousCode = 0;
  /** Whether ESC and its introducer have come, and the end of the sequence has not. */
  let inSequence = false;

  return (character) => {
    const code = character.charCodeAt(0);
    if (code === XON || code === XOFF) return '';
    const before = previousCode;
    previousCode = code;
    // Telnet ends a line with CR and NUL.
    if (code === ESCAPE || (before === RETURN && (code === LINE_FEED || !code))) return '';

    if (code === RETURN || code === LINE_FEED || code === CTRL_C || code === CTRL_U) {
      onLine(code === CTRL_C || code === CTRL_U ? '' : noise + line);
      if (line && !noise) previousLine = line;
      line = noise = '';
      inSequence = false;
      return '\r\n';
    }
    if (code === BACKSPACE || code === DELETE) {
      // Past the limit characters were dropped, so the line can no longer be mended.
      if (!line || line.length > LONGEST_LINE) return '';
      // A UTF-8 character is a lead byte and continuation bytes, in one column.
      let end = line.length - 1;
      while (end && line.charCodeAt(end) >> 6 === 2) end--;
      line = line.slice(0, end);
      return '\b \b';
    }
    if ((code < 32 && code !== TAB) || code > HIGHEST_BYTE) {
      noise = NOISE;
    } else if (before === ESCAPE) {
      inSequence = character === '[' || character === 'O';
    } else if (inSequence) {
      // Parameters are below '@'. Of the keys, only Up on an empty line does anything.
      inSequence = code < 64;
      if (character === 'A' && !line) return (line = previousLine);
    } else if (line.length <= LONGEST_LINE) {
      if (code === TAB) character = ' ';
      line += character;
      return character;
    }
    return '';
  };
}
