/** Draws the timeline's lanes: those of timers and tasks, of pins, and of printed lines. */
import { formatDuration } from '../../firmware/console/format.ts';
import type { EventRow } from '../console/rows.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import type { Lane } from './lanes.ts';
import { highest, placeOf, type Range, share, widthOf } from './scale.ts';
import type { PinTrace, PrintedLine } from './trace.ts';

/** Lateness from here up gets a dot too, which shows at any scale. */
export const NOTABLY_LATE = 10_000;
const LOW_Y = 40;
const HIGH_Y = 14;
const LONGEST_TEXT = 200;
/** Past this share of the page, a printed line's text goes to the left of its mark, where there is more room. */
const NEAR_THE_END = 80;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function frame(label: string, summary: string, drawing: string): string {
  const name = escapeHtml(label);
  return `<div class="label" title="${name}"><b>${name}</b><small>${summary}</small></div>
<svg role="img" aria-label="${name}: ${summary}">${drawing}</svg>`;
}

function describe({ at_us, late_us, run_us, missed, failed, task }: EventRow): string {
  return [
    `at ${formatDuration(at_us)}`,
    `${formatDuration(late_us)} late`,
    `${task ? 'the task ran' : 'ran'} ${formatDuration(run_us)}`,
    missed ? `missed ${counted(missed, 'period')}` : '',
    failed ? 'threw' : '',
  ]
    .filter(Boolean)
    .join(', ');
}

function drawEvent(event: EventRow, range: Range): string {
  const x = placeOf(event.at_us, range);
  const due = placeOf(event.at_us - event.late_us, range);
  // A rectangle of no width is not drawn, and a callback takes no time in a simulation.
  const width = widthOf(Math.max(event.run_us, range.span * 1e-6), range);
  const marks = [
    event.late_us > 0
      ? `<rect class="late" x="${due}" y="26" width="${widthOf(event.late_us, range)}" height="8"/>`
      : '',
    `<rect class="${event.failed ? 'failed' : event.task ? 'task' : 'run'}" x="${x}" y="18" width="${width}" height="24"/>`,
    event.missed || event.late_us >= NOTABLY_LATE
      ? `<circle class="${event.missed ? 'missed' : 'late'}" cx="${x}" cy="10" r="3.5"/>`
      : '',
  ];
  return `<g><title>${describe(event)}</title>${marks.join('')}</g>`;
}

function summarise(events: readonly EventRow[], range: Range): string {
  const turns = events.filter(({ task }) => task);
  const busy = turns.reduce((sum, { run_us }) => sum + run_us, 0);
  if (turns.length) return `task: ${counted(turns.length, 'run')}, ${Math.round(share(busy, range))}% of the time`;
  const worst = highest(events.map(({ late_us }) => late_us));
  return `${counted(events.length, 'run')}, ${worst > 0 ? `up to ${formatDuration(worst)} late` : 'never late'}`;
}

export function drawRuns({ label, events }: Lane, range: Range): string {
  return frame(label, summarise(events, range), events.map((event) => drawEvent(event, range)).join('\n'));
}

/** A square wave, which begins at the first change that is known. */
export function drawPin({ name, changes, total }: PinTrace, range: Range): string {
  const first = Math.max(
    0,
    changes.findLastIndex(({ time }) => time <= range.from),
  );
  const steps = changes.slice(first).map(({ time, level }, index) => {
    const x = Math.max(0, share(time - range.from, range));
    const y = Math.round(LOW_Y + (HIGH_Y - LOW_Y) * level);
    return index ? `H${x}V${y}` : `M${x} ${x ? LOW_Y + HIGH_Y - y : y}V${y}`;
  });
  const kept = total > changes.length ? `the last ${changes.length.toLocaleString('en-US')} of ` : '';
  const wave = `<svg viewBox="0 0 100 52" preserveAspectRatio="none"><path class="pin" d="${steps.join('')}H100"/></svg>`;
  return frame(printable(name), `pin: ${kept}${counted(total, 'change')}`, wave);
}

/** The text is cut off where the next line's begins, so zooming in shows more of it. */
function drawLine({ time, text }: PrintedLine, after: number, range: Range): string {
  const shown = escapeHtml(printable(text.slice(0, LONGEST_TEXT)));
  const x = placeOf(time, range);
  const isLastAndCramped = after >= range.from + range.span && share(time - range.from, range) > NEAR_THE_END;
  const label = isLastAndCramped
    ? `<svg width="${x}"><text x="100%" dx="-5" y="43" text-anchor="end">${shown}</text></svg>`
    : `<svg x="${x}" width="${widthOf(after - time, range)}"><text x="5" y="25">${shown}</text></svg>`;
  return `<g class="line"><title>printed at ${formatDuration(time)}: ${shown}</title>${label}<line x1="${x}" x2="${x}" y1="10" y2="46"/></g>`;
}

export function drawLines(all: readonly PrintedLine[], range: Range): string {
  // Lines of one instant share a mark, or each would hide the one before.
  const lines: PrintedLine[] = [];
  const inRange = all.filter(({ time }) => time >= range.from);
  for (const { time, text } of inRange) {
    if (lines.at(-1)?.time === time) lines.at(-1)!.text += ` ⏎ ${text}`;
    else lines.push({ time, text });
  }
  const marks = lines.map((line, index) => drawLine(line, lines[index + 1]?.time ?? range.from + range.span, range));
  return frame('Output', `${counted(inRange.length, 'line')} printed`, marks.join('\n'));
}
