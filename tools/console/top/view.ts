/** Lays out `tickwork top` for the size of the terminal. */
import picocolors from 'picocolors';
import stringWidth from 'string-width';
import { formatDuration } from '../../../firmware/console/format.ts';
import { counted } from '../../counted.ts';
import { fitWidth } from '../table.ts';
import { printable } from '../text.ts';
import { bar, type Column, COLUMNS, LOAD, LOAD_BAR, NAME, percent, type Tone, toneOf } from './columns.ts';
import { entriesOf, type Entry, type Sample } from './sample.ts';

type Colours = ReturnType<typeof picocolors.createColors>;

export interface View {
  columns: number;
  rows: number;
  sortBy: Column;
  colours: Colours;
}

/** For a pipe: everything, as plain text. */
export const UNBOUNDED: View = {
  columns: Infinity,
  rows: Infinity,
  sortBy: LOAD,
  colours: picocolors.createColors(false),
};

const GAP = '  ';
/** A longer name is cut to this before any column gives way. */
const NAME_COLUMNS = 16;
const GAUGE_COLUMNS = 30;

function paint(text: string, tone: Tone | undefined, { colours }: View): string {
  return tone ? colours[tone](text) : text;
}

/** Takes out the middle, as names often differ at their end. */
function shorten(text: string, columns: number): string {
  if (stringWidth(text) <= columns) return text;
  const reversed = (part: string): string => [...part].reverse().join('');
  const end = reversed(fitWidth(reversed(text), Math.floor((columns - 1) / 3)));
  return `${fitWidth(text, columns - 1 - stringWidth(end))}…${end}`;
}

/** The columns that fit, with their widths. */
function layOut(entries: Entry[], view: View): Map<Column, number> {
  const widthOf = (column: Column): number =>
    Math.max(column.heading.length, ...entries.map((entry) => stringWidth(column.text(entry) ?? '-')));
  const widths = new Map(COLUMNS.map((column) => [column, widthOf(column)]));
  const spare = (): number =>
    [...widths.values()].reduce((left, width) => left - width - GAP.length, view.columns + GAP.length);
  if (view.columns === Infinity) widths.delete(LOAD_BAR);

  const longestName = widths.get(NAME)!;
  widths.set(NAME, Math.min(longestName, NAME_COLUMNS));
  const optional = COLUMNS.filter((column) => column.worth && column !== view.sortBy);
  for (const column of optional.sort((one, other) => one.worth! - other.worth!)) if (spare() < 0) widths.delete(column);
  return widths.set(NAME, Math.max(NAME.heading.length, Math.min(longestName, widths.get(NAME)! + spare())));
}

function pad(text: string, column: Column, width: number): string {
  const shown = shorten(text, width);
  const padding = ' '.repeat(width - stringWidth(shown));
  return column.alignRight ? padding + shown : shown + padding;
}

function table(entries: Entry[], view: View): string[] {
  const layout = [...layOut(entries, view)];
  const { bold, inverse } = view.colours;
  const headings = layout.map(([column, width]) =>
    (column === view.sortBy ? inverse : bold)(pad(column.heading, column, width)),
  );
  const cellsOf = (entry: Entry): string[] =>
    layout.map(([column, width]) => {
      const text = column.text(entry);
      return paint(pad(text ?? '-', column, width), text === undefined ? 'dim' : column.tone?.(entry), view);
    });
  return [headings, ...entries.map(cellsOf)].map((cells) => cells.join(GAP).trimEnd());
}

/** As many of `parts` as fit, from the first. */
function joinFitting(parts: string[], separator: string, columns: number): string {
  const fitting = parts.filter(
    (_, index) => !index || stringWidth(parts.slice(0, index + 1).join(separator)) <= columns,
  );
  return fitting.join(separator);
}

function facts({ uptime, timers, source }: Sample, view: View): string {
  const up = `up ${formatDuration(Math.floor(uptime / 1e6) * 1e6 || uptime)}`;
  const count = counted(timers.length, 'timer');
  const health = printable(
    `source ${source.source} (${source.health}${source.breaks ? `, ${counted(Number(source.breaks), 'break')}` : ''})`,
  );
  const parts =
    source.health === 'ok' ? [up, count, health] : [paint(fitWidth(health, view.columns), 'red', view), up, count];
  return joinFitting([...parts, printable(`trim ${source.trim_ppm} ppm`)], ', ', view.columns);
}

function gauge(label: string, share: number, figure: string, view: View): string {
  const columns = Math.min(GAUGE_COLUMNS, view.columns - 'load [] 10,000 of 10,000 blocks free'.length);
  if (view.columns === Infinity || columns < 5) return `${label} ${figure}`;
  return `${label} [${paint(bar(share, columns), toneOf(share, 0.5, 0.85) ?? 'green', view)}] ${figure}`;
}

function gauges({ memory }: Sample, entries: Entry[], view: View): string[] {
  const load = Math.min(
    1,
    entries.reduce((sum, entry) => sum + (entry.load ?? 0), 0),
  );
  const lines = [gauge('load', load, entries.some((entry) => entry.load === undefined) ? '-' : percent(load), view)];
  // A simulation cannot measure RAM, and says that all of it is free.
  if (!memory || memory.free_blocks === memory.total_blocks) return lines;
  const { free_blocks: free, total_blocks: total } = memory;
  return [
    ...lines,
    gauge('RAM ', 1 - free / total, `${free.toLocaleString('en-US')} of ${counted(total, 'block')} free`, view),
  ];
}

function footer(hidden: number, view: View): string {
  const { bold } = view.colours;
  const sorts = COLUMNS.flatMap(({ sort }) => sort ?? []);
  const start = [...(hidden ? [`${hidden} more`] : []), `${bold('q')} quit`];
  const full = [...start, ...sorts.map(({ key, label }) => `${bold(key)} ${label}`)].join(GAP);
  if (stringWidth(full) <= view.columns) return full;
  return joinFitting([...start, `sort: ${sorts.map(({ key }) => bold(key)).join(' ')}`], GAP, view.columns);
}

export function formatTop(sample: Sample, earlier: Sample | undefined, view: View = UNBOUNDED): string[] {
  const entries = entriesOf(sample, earlier).sort(view.sortBy.sort!.compare);
  const head = [facts(sample, view), ...gauges(sample, entries, view), ''];
  if (view.rows === Infinity) return [...head, ...table(entries, view)];
  const shown = entries.slice(0, Math.max(0, view.rows - head.length - 2));
  const body = [...head, ...table(shown, view)].slice(0, view.rows - 1);
  return [...body, ...Array<string>(view.rows - 1 - body.length).fill(''), footer(entries.length - shown.length, view)];
}
