import { parseLine } from './command-line.ts';
import { errorRow, refusalIn, type Shell } from './rows.ts';
import { formatRows } from './table.ts';
import { printable } from './text.ts';

/** What a decoder puts in place of a byte of some other code page. */
const UNDECODABLE = '\ufffd';

/** Where replies go, a line at a time. */
export interface Printer {
  out(line: string): void;
  error(line: string): void;
}

/** Runs one line as a user gave it, prints the reply, and returns whether the command succeeded. */
export async function answer(shell: Shell, text: string, printer: Printer, alwaysJson = false): Promise<boolean> {
  const { line, json } = parseLine(text);
  const rows = line.includes(UNDECODABLE)
    ? [errorRow('the line is not UTF-8: check how the file was saved')]
    : await shell.run(line);
  const refusal = refusalIn(rows);
  if (json || alwaysJson) {
    for (const row of rows) printer.out(printable(JSON.stringify(row)));
  } else {
    for (const formatted of formatRows(rows)) printer.out(formatted);
    if (refusal !== undefined) printer.error(`error: ${refusal}`);
  }
  return refusal === undefined;
}
