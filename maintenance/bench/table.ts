import type { Bench } from './bench.ts';

/** One measurement, which can be run alone by its name. */
export interface Measurement {
  name: string;
  /** The rows that it adds to its table. */
  run(bench: Bench): Promise<string[][]>;
}

export interface Table {
  /** Also the name in the markers between which the table stands in a page. */
  name: string;
  headings: string[];
  measurements: Measurement[];
}

export function millis(value: number): string {
  return `${value.toFixed(2)} ms`;
}

export function markdownRow(cells: string[]): string {
  return `| ${cells.join(' | ')} |`;
}

export function markdownTable(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map(markdownRow).join('\n');
}

/** Puts a table between `<!-- table: NAME -->` and `<!-- end of table -->`, if the page has those. */
export function withTable(page: string, name: string, table: string): string {
  const place = new RegExp(`(?<=<!-- table: ${name} -->).*?(?=<!-- end of table -->)`, 's');
  return page.replace(place, () => `\n\n${table}\n\n`);
}
