/** The timeline's horizontal axis. */
import { formatDuration } from '../../firmware/console/format.ts';
import type { Trace } from './trace.ts';

const MOST_TICKS = 12;
/** The share of a step that the last tick's label needs. */
const LABEL_ROOM = 0.5;
const SHORTEST_SPAN = 1000;
const MARGIN = 0.01;
const TICK_STEPS = [
  ...[1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]),
  ...[1e6, 6e7].flatMap((unit) => [1, 2, 5, 10, 30].map((count) => count * unit)),
  ...[1, 2, 6, 12].map((count) => count * 3.6e9),
  ...[1, 10, 100, 1e3, 1e4].flatMap((days) => [1, 2, 5].map((count) => count * days * 8.64e10)),
];

/** The uptime that the page covers. */
export interface Range {
  from: number;
  span: number;
}

export function highest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

/** Where earlier events were left out, the page begins with those that are kept. */
export function rangeOf({ events, total, pins, lines }: Trace): Range {
  const ofEvents = events.flatMap(({ at_us, late_us, run_us }) => [at_us - late_us, at_us + run_us]);
  const all = [...ofEvents, ...[...pins.flatMap(({ changes }) => changes), ...lines].map(({ time }) => time)];
  const first = -highest((total > events.length ? ofEvents : all).map((time) => -time));
  const span = Math.max(SHORTEST_SPAN, highest(all) - first);
  return { from: first - span * MARGIN, span: span * (1 + 2 * MARGIN) };
}

/** A length of time, in hundredths of the page. */
export function share(duration: number, { span }: Range): number {
  return Number(((duration / span) * 100).toFixed(4));
}

export function widthOf(duration: number, range: Range): string {
  return `${share(duration, range)}%`;
}

export function placeOf(time: number, range: Range): string {
  return widthOf(time - range.from, range);
}

export function drawAxis(range: Range, zoom: number): string {
  const step = TICK_STEPS.find((candidate) => range.span / candidate <= MOST_TICKS * zoom) ?? range.span;
  const end = range.from + range.span - step * LABEL_ROOM;
  let ticks = '';
  for (let time = Math.max(0, Math.ceil(range.from / step)) * step; time < end; time += step) {
    const x = placeOf(time, range);
    ticks += `<line x1="${x}" x2="${x}" y1="6" y2="24"/><text x="${x}" y="16">${time ? formatDuration(time) : '0'}</text>`;
  }
  return `<g class="zoom${zoom}">${ticks}</g>`;
}
