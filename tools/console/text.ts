/** Text on its way between a user and a board. A board's strings hold one byte in each character. */
import { isUtf8 } from 'node:buffer';

/** Characters that act on a terminal or reorder the text around them, and halves of a surrogate pair. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const BARE_NAME = /^[\p{L}(][\p{L}\p{N}_.()-]*$/u;

function escapeUnits(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Spells out, as JSON escapes, whatever a terminal would act on or hide. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, escapeUnits);
}

/** A name as the console reads it back: bare if that is unmistakable, and otherwise in quotes. */
export function showName(name: string): string {
  return BARE_NAME.test(name) ? name : printable(JSON.stringify(name));
}

export function toBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** A command line for a board. An escape there stands for one byte, so those beyond ASCII go as their UTF-8. */
export function lineToBytes(line: string): string {
  const unescaped = printable(line).replace(/\\(?:\\|u(?!00[0-7])([\da-f]{4}))/gi, (escape, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : escape,
  );
  return toBytes(unescaped);
}

/** Text that is not UTF-8 is left as it is. */
export function fromBytes(text: string): string {
  const bytes = Buffer.from(text, 'latin1');
  return bytes.toString('latin1') === text && isUtf8(bytes) ? bytes.toString() : text;
}
