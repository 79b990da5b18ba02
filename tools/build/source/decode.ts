import { isUtf8 } from 'node:buffer';
import { BuildError } from '../errors.ts';

const UTF16_MARKS = new Map([
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]);
const ADVICE = 'Save the file as UTF-8.';

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark. Any other encoding would have to be guessed. */
export function decodeSource(bytes: Buffer, file: string): string {
  const encoding = UTF16_MARKS.get(bytes.toString('hex', 0, 2));
  if (!encoding && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split('\n');
    const index = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
    const column = Buffer.from(lines[index], 'latin1').toString().indexOf('\uFFFD') + 1;
    throw new BuildError(`This character is in some other encoding than UTF-8. ${ADVICE}`, {
      file,
      line: index + 1,
      column,
    });
  }
  const text = new TextDecoder(encoding).decode(bytes);
  // Where ASCII is written in wider units, one of the first two is zero.
  if (text.slice(0, 2).includes('\0'))
    throw new BuildError(`The file seems to be UTF-32, or UTF-16 with no byte-order mark. ${ADVICE}`, {
      file,
      line: 1,
      column: 1,
    });
  return text;
}
