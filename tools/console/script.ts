/** Commands from a file or a pipe. */
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { isExit } from './command-line.ts';
import { answer, type Printer } from './reply.ts';
import type { Shell } from './rows.ts';

/** UTF-8, or UTF-16 with a byte-order mark, which is what Windows PowerShell writes. */
async function* decode(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const bytes of input) {
    decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
    yield decoder.decode(bytes, { stream: true });
  }
  yield decoder?.decode() ?? '';
}

/** Runs every line, as a shell script would, and returns whether all of them succeeded. */
export async function runScript(shell: Shell, input: Readable, printer: Printer, json = false): Promise<boolean> {
  let succeeded = true;
  try {
    for await (const line of createInterface({ input: Readable.from(decode(input)), crlfDelay: Infinity })) {
      if (isExit(line)) break;
      if (line.trim() !== '' && !(await answer(shell, line, printer, json))) succeeded = false;
    }
  } finally {
    // A pipe that is still open would keep the process alive.
    input.destroy();
  }
  return succeeded;
}
