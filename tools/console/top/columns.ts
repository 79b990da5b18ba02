/** The columns of `tickwork top`: what each shows, how it sorts, and which give way in a narrow terminal. */
import { formatDuration } from '../../../firmware/console/format.ts';
import { printable, showName } from '../text.ts';
import type { Entry } from './sample.ts';

export type Tone = 'red' | 'yellow' | 'green' | 'dim';

export interface Column {
  heading: string;
  /** Nothing is shown as a dash. */
  text(entry: Entry): string | undefined;
  tone?(entry: Entry): Tone | undefined;
  alignRight?: boolean;
  /** The columns with the lowest are left out first. One without it always stays. */
  worth?: number;
  sort?: { key: string; label: string; compare(one: Entry, other: Entry): number };
}

const NOTABLY_LATE = 10_000;
const VERY_LATE = 100_000;
const BAR_COLUMNS = 10;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

export function bar(share: number, columns: number): string {
  const eighths = Math.round(share * columns * 8);
  return ('█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]).padEnd(columns);
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

export function toneOf(value: number, notable: number, severe: number): Tone | undefined {
  return value >= severe ? 'red' : value >= notable ? 'yellow' : undefined;
}

/** Three or four digits are enough at a glance, and keep the columns narrow. */
function roughly(time: number | null | undefined): string | undefined {
  if (time === null || time === undefined) return undefined;
  return formatDuration(time < 6e7 ? Number(time.toPrecision(time < 1e3 ? 3 : 4)) : Math.round(time / 1e6) * 1e6);
}

type Figure = (entry: Entry) => number | undefined;

function highestFirst(key: string, label: string, figure: Figure): Column['sort'] {
  return { key, label, compare: (one, other) => (figure(other) ?? 0) - (figure(one) ?? 0) };
}

function countColumn(label: string, field: 'expiries' | 'missed' | 'errors', worth: number, tone?: Tone): Column {
  const figure: Figure = ({ counts }) => counts?.[field];
  return {
    heading: label.toUpperCase(),
    text: (entry) => String(figure(entry) ?? 0),
    tone: (entry) => (figure(entry) ? tone : undefined),
    alignRight: true,
    worth,
    sort: highestFirst(label[0], label, figure),
  };
}

export const NAME: Column = {
  heading: 'NAME',
  text: ({ name }) => (name === null ? undefined : showName(name)),
  // A narrow terminal has no column for the state.
  tone: ({ timer }) => (timer?.state === 'stopped' ? 'dim' : undefined),
  sort: {
    key: 'n',
    label: 'name',
    compare: (one, other) => (one.name ?? '').localeCompare(other.name ?? '', 'en', { numeric: true }),
  },
};

export const LOAD: Column = {
  heading: 'LOAD',
  text: ({ load }) => (load === undefined ? undefined : percent(load)),
  tone: ({ load = 0 }) => toneOf(load, 0.15, 0.35),
  alignRight: true,
  sort: highestFirst('l', 'load', ({ load }) => load),
};

export const LOAD_BAR: Column = {
  heading: '',
  text: ({ load = 0 }) => bar(load, BAR_COLUMNS),
  tone: (entry) => LOAD.tone!(entry) ?? 'green',
  worth: 3,
};

export const COLUMNS: Column[] = [
  { heading: 'ID', text: ({ id }) => id?.toString(), alignRight: true, worth: 7 },
  NAME,
  {
    heading: 'STATE',
    text: ({ timer }) => timer && printable(timer.state),
    tone: ({ timer }) => (timer?.state === 'stopped' ? 'yellow' : undefined),
    worth: 2,
  },
  {
    heading: 'PERIOD',
    text: ({ timer }) => (timer?.pattern ? 'schedule' : roughly(timer?.period_us)),
    alignRight: true,
    worth: 4,
  },
  LOAD,
  LOAD_BAR,
  countColumn('runs', 'expiries', 1),
  countColumn('missed', 'missed', 5, 'yellow'),
  countColumn('errors', 'errors', 6, 'red'),
  {
    heading: 'LATE_WORST',
    text: ({ counts }) => roughly(counts?.late_worst_us),
    tone: ({ counts }) => toneOf(counts?.late_worst_us ?? 0, NOTABLY_LATE, VERY_LATE),
    alignRight: true,
    worth: 9,
    sort: highestFirst('w', 'worst late', ({ counts }) => counts?.late_worst_us),
  },
  {
    heading: 'RUN_WORST',
    text: ({ counts }) => roughly(counts?.run_worst_us),
    alignRight: true,
    worth: 8,
    sort: highestFirst('t', 'run time', ({ counts }) => counts?.run_worst_us),
  },
];

export function columnForKey(key: string): Column | undefined {
  return COLUMNS.find(({ sort }) => sort?.key === key.toLowerCase());
}
