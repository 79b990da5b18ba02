/** Replies as text. Espruino's `JSON.stringify` gives printable ASCII, so a name that it quotes cannot drive a terminal. */

/** One line of a reply. `tw` is its kind, and a key that ends in `_us` holds microseconds. */
export interface Row {
  tw: string;
  [key: string]: string | number | boolean | null;
}

/** In the grammar that the console reads, with at most three decimals. */
export function formatDuration(time: number): string {
  if (time < 1e3) return Math.round(time * 1e3) / 1e3 + 'us';
  if (time < 1e6) return Math.round(time) / 1e3 + 'ms';
  time = Math.round(time / 1e3) * 1e3;
  if (time < 6e7) return time / 1e6 + 's';
  const unit = time < 3.6e9 ? 6e7 : time < 8.64e10 ? 3.6e9 : 8.64e10;
  const count = Math.floor(time / unit);
  const rest = time - count * unit;
  return count + (unit === 6e7 ? 'm' : unit === 3.6e9 ? 'h' : 'd') + (rest ? formatDuration(rest) : '');
}

/** A row of a table if it has an `id`, with the heading above it if it is the `first`. Otherwise one line a field. */
export function formatRow(row: Row, first: boolean): string {
  if (row.message) return 'error: ' + row.message + '\n';
  if (row.usage) return (row.usage + '                       ').slice(0, 27) + row.purpose + '\n';
  let heading = '';
  let cells = '';
  let lines = '';
  Object.keys(row)
    .slice(1)
    .forEach((key) => {
      const label = key.replace('_us', '');
      const value = row[key];
      let text = value === null ? '-' : label === key ? '' + value : formatDuration(value as number);
      if (key === 'name' && value && !/^[a-zA-Z(][\w.()-]*$/.test(text)) text = JSON.stringify(text);
      const padding = key === 'id' ? '    ' : '          ';
      if (first) heading += label.toUpperCase() + padding.slice(label.length) + ' ';
      if (row.id === undefined) lines += label + ': ' + text + '\n';
      else cells += text + padding.slice(text.length) + ' ';
    });
  return cells ? (heading && heading.trim() + '\n') + cells.trim() + '\n' : lines;
}
