import { messageOf } from '../errors.ts';
import { parseLine } from './command-line.ts';
import { withSuggestion } from './mistakes.ts';
import { plainLine } from './plain-line.ts';
import { errorRow, refusalIn, type Row, type Shell } from './rows.ts';
import { formatRows } from './table.ts';
import { printable } from './text.ts';

/** What a decoder puts in place of a byte of some other code page. */
const UNDECODABLE = '\ufffd';

/** Where replies go, a line at a time. */
export interface Printer {
  out(line: string): void;
  error(line: string): void;
}

async function replyTo(shell: Shell, line: string): Promise<Row[]> {
  if (line.includes(UNDECODABLE)) return [errorRow('the line is not UTF-8: check how the file was saved')];
  let plain: string;
  try {
    plain = plainLine(line);
  } catch (error) {
    return [errorRow(messageOf(error))];
  }
  return shell.run(plain);
}

/** Runs one line as a user gave it, prints the reply, and returns whether the command succeeded. */
export async function answer(shell: Shell, text: string, printer: Printer, alwaysJson = false): Promise<boolean> {
  const { line, json } = parseLine(text);
  const rows = await replyTo(shell, line);
  const refusal = refusalIn(rows);
  if (json || alwaysJson) {
    for (const row of rows) printer.out(printable(JSON.stringify(row)));
  } else {
    for (const formatted of formatRows(rows)) printer.out(formatted);
    if (refusal !== undefined) printer.error(`error: ${await withSuggestion(shell, line, refusal)}`);
  }
  return refusal === undefined;
}
