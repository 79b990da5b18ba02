/** Replies as text for a terminal. */
import stringWidth from 'string-width';
import { formatDuration } from '../../firmware/console/format.ts';
import { isLastRow, type Row } from './rows.ts';
import { printable, showName } from './text.ts';

const GAP = 2;
const TIME_SUFFIX = /_us$/;

function fieldsOf(row: Row): string[] {
  return Object.keys(row).filter((key) => key !== 'tw');
}

function labelOf(key: string): string {
  return printable(key.replace(TIME_SUFFIX, ''));
}

function cellOf(row: Row, key: string): string {
  const value = row[key] ?? null;
  if (value === null) return '-';
  if (key === 'name') return showName(String(value));
  return TIME_SUFFIX.test(key) && typeof value === 'number' ? formatDuration(value) : printable(String(value));
}

function align(lines: string[][]): string[] {
  const widths = lines[0].map((_, column) =>
    lines.reduce((width, cells) => Math.max(width, stringWidth(cells[column])), 0),
  );
  return lines.map((cells) =>
    cells
      .map((cell, column) => cell + ' '.repeat(widths[column] + GAP - stringWidth(cell)))
      .join('')
      .trimEnd(),
  );
}

/** Rows with an `id` are a table under a heading. Others are one line a field. The closing row is left out. */
export function formatRows(reply: Row[]): string[] {
  const rows = reply.filter((row) => !isLastRow(row));
  if (!rows.length) return [];
  // Only a schedule's row has a pattern.
  const keys = [...new Set(rows.flatMap(fieldsOf))];
  const body = rows.map((row) => keys.map((key) => cellOf(row, key)));
  if (rows[0].tw === 'help') return align(body);
  if (keys.includes('id')) return align([keys.map((key) => labelOf(key).toUpperCase()), ...body]);
  return body.flatMap((cells) => cells.map((cell, column) => `${labelOf(keys[column])}: ${cell}`));
}

/** Cuts a line to a number of terminal columns. */
export function fitWidth(line: string, columns: number): string {
  const characters = [...line];
  characters.length = Math.min(characters.length, columns * 2);
  while (stringWidth(characters.join('')) > columns) characters.pop();
  return characters.join('');
}
