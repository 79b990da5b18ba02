// Text for Espruino's REPL. Strings here hold one byte in each character, as they do on a board.

const ECHO_OFF_FOR_LINE = '\x10';
const NEWLINE_WITHOUT_RUNNING = '\x1b\n';
/** Small enough for the RAM of the smallest board. */
export const CHUNK_BYTES = 768;

/** Input that runs `code` as a whole, with no echo and no `=result`. */
export function quietly(code: string): string {
  return `${ECHO_OFF_FOR_LINE}${code.replace(/\r?\n/g, NEWLINE_WITHOUT_RUNNING)}\n`;
}

/** An expression for any bytes. Base64 keeps them out of reach of the REPL's line editor and of uploaders. */
export function bytesLiteral(bytes: Buffer): string {
  return `atob("${bytes.toString('base64')}")`;
}

export function chunksOf(bytes: Buffer): { offset: number; chunk: Buffer }[] {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) => {
    const offset = index * CHUNK_BYTES;
    return { offset, chunk: bytes.subarray(offset, offset + CHUNK_BYTES) };
  });
}

export function eraseFileStatement(name: string): string {
  return `require("Storage").erase(${JSON.stringify(name)});`;
}

/** Statements that replace a Storage file. */
export function writeFileStatements(name: string, contents: Buffer): string[] {
  const writes = chunksOf(contents).map(({ offset, chunk }) => {
    const totalSize = offset === 0 ? `,${contents.length}` : '';
    return `require("Storage").write(${JSON.stringify(name)},${bytesLiteral(chunk)},${offset}${totalSize});`;
  });
  return [eraseFileStatement(name), ...writes];
}

/** Where a script runs from. From flash, its functions' source takes no RAM. */
export type ScriptLocation = 'ram' | 'flash';

/** The line that `scriptInput` has the board print last before the script starts. */
export const SCRIPT_STARTS = '@start';

/** Everything to type at an idle board to run a script. */
export function scriptInput(code: string, from: ScriptLocation): string {
  const announce = `print("${SCRIPT_STARTS}");`;
  const bytes = Buffer.from(code);
  if (from === 'ram') return quietly(announce) + quietly(`{${bytes.toString('latin1')}\n}`);
  return [...writeFileStatements('.bootcde', bytes), `${announce}load();`].map(quietly).join('');
}
