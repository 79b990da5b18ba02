/** Commands from a file or a pipe. */
import { isExit } from './command-line.ts';
import { answer, type Printer } from './reply.ts';
import type { Shell } from './rows.ts';

/** From UTF-8, or from UTF-16 with a byte-order mark, which is what Windows PowerShell writes. CRLF gives an empty line too. */
async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let unfinished = '';
  for await (const bytes of input) {
    decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
    const lines = (unfinished + decoder.decode(bytes, { stream: true })).split(/[\r\n]/);
    unfinished = lines.pop()!;
    yield* lines;
  }
  yield unfinished + (decoder?.decode() ?? '');
}

/** Runs every line, as a shell script would, and returns whether all of them succeeded. */
export async function runScript(
  shell: Shell,
  input: AsyncIterable<Buffer>,
  printer: Printer,
  json = false,
): Promise<boolean> {
  let succeeded = true;
  for await (const line of linesOf(input)) {
    if (isExit(line)) break;
    if (line.trim() !== '' && !(await answer(shell, line, printer, json))) succeeded = false;
  }
  return succeeded;
}
