/** A trace as one HTML page, with no script and nothing to fetch. */
import { formatDuration } from '../../firmware/console/format.ts';
import type { EventRow } from '../console/rows.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import { type Lane, toLanes } from './lanes.ts';
import { STYLE, ZOOMS } from './timeline-style.ts';

/** Lateness from here up gets a dot too, which shows at any scale. */
const NOTABLY_LATE = 10_000;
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
interface Range {
  from: number;
  span: number;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function highest(events: readonly EventRow[], value: (event: EventRow) => number): number {
  return events.reduce((most, event) => Math.max(most, value(event)), -Infinity);
}

function rangeOf(events: readonly EventRow[]): Range {
  const first = -highest(events, (event) => event.late_us - event.at_us);
  const span = Math.max(SHORTEST_SPAN, highest(events, (event) => event.at_us + event.run_us) - first);
  return { from: first - span * MARGIN, span: span * (1 + 2 * MARGIN) };
}

function percent(time: number, { span }: Range): string {
  return `${Number(((time / span) * 100).toFixed(4))}%`;
}

function drawAxis(range: Range, zoom: number): string {
  const step = TICK_STEPS.find((candidate) => range.span / candidate <= MOST_TICKS * zoom) ?? range.span;
  let ticks = '';
  for (
    let time = Math.max(0, Math.ceil(range.from / step)) * step;
    time < range.from + range.span - step * LABEL_ROOM;
    time += step
  ) {
    const x = percent(time - range.from, range);
    ticks += `<line x1="${x}" x2="${x}" y1="6" y2="24"/><text x="${x}" y="16">${time ? formatDuration(time) : '0'}</text>`;
  }
  return `<g class="zoom${zoom}">${ticks}</g>`;
}

function describe({ at_us, late_us, run_us, missed, failed }: EventRow): string {
  const facts = [`at ${formatDuration(at_us)}`, `${formatDuration(late_us)} late`, `ran ${formatDuration(run_us)}`];
  return [...facts, ...(missed ? [`missed ${counted(missed, 'period')}`] : []), ...(failed ? ['threw'] : [])].join(
    ', ',
  );
}

function drawEvent(event: EventRow, range: Range): string {
  const x = percent(event.at_us - range.from, range);
  const due = percent(event.at_us - event.late_us - range.from, range);
  // A rectangle of no width is not drawn, and a callback takes no time in a simulation.
  const width = percent(Math.max(event.run_us, range.span * 1e-6), range);
  const marks = [
    event.late_us > 0
      ? `<rect class="late" x="${due}" y="26" width="${percent(event.late_us, range)}" height="8"/>`
      : '',
    `<rect class="${event.failed ? 'failed' : 'run'}" x="${x}" y="18" width="${width}" height="24"/>`,
    event.missed || event.late_us >= NOTABLY_LATE
      ? `<circle class="${event.missed ? 'missed' : 'late'}" cx="${x}" cy="10" r="3.5"/>`
      : '',
  ];
  return `<g><title>${escapeHtml(describe(event))}</title>${marks.join('')}</g>`;
}

function drawLane({ label, events }: Lane, range: Range): string {
  const name = escapeHtml(label);
  const worst = highest(events, (event) => event.late_us);
  const summary = `${counted(events.length, 'run')}, ${worst > 0 ? `up to ${formatDuration(worst)} late` : 'never late'}`;
  return `<div class="label" title="${name}"><b>${name}</b><small>${summary}</small></div>
<svg role="img" aria-label="${name}: ${summary}">${events.map((event) => drawEvent(event, range)).join('\n')}</svg>`;
}

function drawKeys(): string {
  const keys = [
    ['<rect class="run" x="4" y="1" width="8" height="10"/>', 'callback'],
    ['<rect class="late" y="3" width="16" height="6"/>', 'due, and waiting'],
    ['<circle class="late" cx="8" cy="6" r="3.5"/>', `${formatDuration(NOTABLY_LATE)} late or more`],
    ['<circle class="missed" cx="8" cy="6" r="3.5"/>', 'missed a period'],
    ['<rect class="failed" x="6" y="1" width="4" height="10"/>', 'threw'],
  ].map(([mark, meaning]) => `<span><svg aria-hidden="true">${mark}</svg>${meaning}</span>`);
  const zooms = ZOOMS.map(
    (zoom) => `<label><input type="radio" name="zoom" id="zoom${zoom}"${zoom === 1 ? ' checked' : ''}>${zoom}×</label>`,
  );
  return `<div class="keys">${keys.join('')}<span class="zooms">Zoom ${zooms.join(' ')}</span></div>`;
}

function drawLanes(events: readonly EventRow[]): string {
  const range = rangeOf(events);
  return `${drawKeys()}
<div class="scroller" tabindex="0"><div class="lanes">
<div class="label"></div><svg class="axis" aria-hidden="true">${ZOOMS.map((zoom) => drawAxis(range, zoom)).join('')}</svg>
${toLanes(events)
  .map((lane) => drawLane(lane, range))
  .join('\n')}
</div></div>`;
}

/** `total` counts the earlier events that were left out too. */
export function toTimeline(events: readonly EventRow[], title: string, total = events.length): string {
  const heading = escapeHtml(printable(title));
  const count = `${total > events.length ? `The last ${events.length.toLocaleString('en-US')} of ` : ''}${counted(total, 'expiry', 'expiries')}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading} - Tickwork</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${heading}</h1>
${events.length ? `<p>${count}, by uptime. Point at one for its figures.</p>\n${drawLanes(events)}` : '<p>No timer expired.</p>'}
</body>
</html>
`;
}
