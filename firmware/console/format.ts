/** Replies as text and as JSON. Either way the output is printable ASCII, so no name can drive a terminal. */

/** One line of a reply. `tw` is its kind, and a key that ends in `_us` holds microseconds. */
export interface Row {
  tw: string;
  [key: string]: string | number | boolean | null;
}

const COLUMN = '           ';

export function printable(text: string): string {
  return text.replace(/[^ -~]/g, (character) => '\\u' + (0x10000 + character.charCodeAt(0)).toString(16).slice(1));
}

/** In the grammar that the console reads, with at most three decimals. */
export function formatDuration(time: number): string {
  const rounded = (unit: number): number => Math.round((time / unit) * 1000) / 1000;
  if (time < 6e7) return time < 1e3 ? rounded(1) + 'us' : time < 1e6 ? rounded(1e3) + 'ms' : rounded(1e6) + 's';
  const unit = time < 3.6e9 ? 6e7 : time < 8.64e10 ? 3.6e9 : 8.64e10;
  const count = Math.floor(time / unit);
  const rest = Math.floor((time - count * unit) / 1e6) * 1e6;
  return count + (unit === 6e7 ? 'm' : unit === 3.6e9 ? 'h' : 'd') + (rest ? formatDuration(rest) : '');
}

function formatValue(row: Row, key: string): string {
  const value = row[key];
  if (value === null) return '-';
  if (key.slice(-3) === '_us') return formatDuration(value as number);
  return key === 'name' && /[^a-zA-Z0-9_.()#-]/.test(value as string) ? JSON.stringify(value) : '' + value;
}

/** A row of a table if it has an `id`, with the heading above it if it is the `first`. Otherwise one line a field. */
export function formatRow(row: Row, first: boolean): string {
  if (row.tw === 'ok') return '';
  if (row.tw === 'error') return printable('error: ' + row.message) + '\n';
  const tabular = row.id !== undefined;
  const pad = (text: string): string => printable(text) + COLUMN.slice(text.length) + ' ';
  let heading = '';
  let text = '';
  Object.keys(row).slice(1).forEach((key) => {
    const value = formatValue(row, key);
    if (row.tw === 'help') return (text += key === 'usage' ? (value + COLUMN + COLUMN).slice(0, 27) : value + '\n');
    if (first && tabular) heading += pad(key.replace('_us', '').toUpperCase());
    return (text += tabular ? pad(value) : key.replace('_us', '') + ': ' + printable(value) + '\n');
  });
  return tabular ? (heading && heading.trim() + '\n') + text.trim() + '\n' : text;
}
