/** Builds lines from what a terminal sends, one character at a time and in bounded memory. */
import { LONGEST_LINE } from './execute.ts';

/** Stands in a line for noise, so that the line is refused. */
export const NOISE = '\0';

const CTRL_C = 3;
const BACKSPACE = 8;
const TAB = 9;
const ESCAPE = 27;
const DELETE = 127;

/** The returned function takes a character, and returns the line if that character ended one. */
export function createLineEditor(echo: (text: string) => void): (character: string) => string | undefined {
  let line = '';
  let previousLine = '';
  let noisy = false;
  let afterReturn = false;
  /** The part of an escape sequence that has come: nothing, ESC, or ESC and its introducer. */
  let escape = 0;

  function erase(): void {
    // Past the limit characters were dropped, so the line can no longer be mended.
    if (!line || line.length > LONGEST_LINE) return;
    // A UTF-8 character is a lead byte and continuation bytes, in one column.
    let end = line.length - 1;
    while (end && line.charCodeAt(end) >> 6 === 2) end--;
    line = line.slice(0, end);
    echo('\b \b');
  }

  return (character) => {
    const code = character.charCodeAt(0);
    const secondOfPair = afterReturn && character === '\n';
    afterReturn = character === '\r';

    if (afterReturn || character === '\n' || code === CTRL_C) {
      if (secondOfPair) return undefined;
      const ended = code === CTRL_C ? '' : noisy ? line + NOISE : line;
      if (ended && !noisy) previousLine = ended;
      line = '';
      noisy = false;
      escape = 0;
      echo('\n');
      return ended;
    }
    if (code === ESCAPE) escape = 1;
    else if (code === BACKSPACE || code === DELETE) erase();
    else if ((code < 32 && code !== TAB) || code > 0xf4) noisy = true;
    else if (escape === 1) escape = character === '[' || character === 'O' ? 2 : 0;
    else if (escape) {
      // Parameters are below '@'. Of the keys, only Up on an empty line does anything.
      if (code >= 64) escape = 0;
      if (character === 'A' && !line) echo((line = previousLine));
    } else if (line.length <= LONGEST_LINE) {
      line += character;
      echo(code === TAB ? ' ' : character);
    }
    return undefined;
  };
}
