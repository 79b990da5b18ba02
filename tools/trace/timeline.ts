/** A trace as one HTML page, with no script and nothing to fetch. */
import { formatDuration } from '../../firmware/console/format.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import { toLanes } from './lanes.ts';
import { drawAxis, rangeOf } from './scale.ts';
import { drawLines, drawPin, drawRuns, escapeHtml, NOTABLY_LATE } from './timeline-lanes.ts';
import { STYLE, ZOOMS } from './timeline-style.ts';
import type { Trace } from './trace.ts';

function drawKeys(): string {
  const keys = [
    ['<rect class="run" x="4" y="1" width="8" height="10"/>', 'callback'],
    ['<rect class="task" x="4" y="1" width="8" height="10"/>', 'task'],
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

function drawBody(trace: Trace): string {
  const { events, total, pins, lines } = trace;
  if (events.length + pins.length + lines.length === 0) return '<p>No timer expired.</p>';
  const range = rangeOf(trace);
  const lanes = [
    ...toLanes(events).map((lane) => drawRuns(lane, range)),
    ...pins.map((pin) => drawPin(pin, range)),
    ...(lines.length ? [drawLines(lines, range)] : []),
  ];
  const kept = total > events.length ? `The last ${events.length.toLocaleString('en-US')} of ` : '';
  return `<p>${kept}${counted(total, 'run')}, by uptime. Point at one for its figures.</p>
${drawKeys()}
<div class="scroller" tabindex="0"><div class="lanes">
<div class="label"></div><svg class="axis" aria-hidden="true">${ZOOMS.map((zoom) => drawAxis(range, zoom)).join('')}</svg>
${lanes.join('\n')}
</div></div>`;
}

export function toTimeline(trace: Trace): string {
  const heading = escapeHtml(printable(trace.title));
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
${drawBody(trace)}
</body>
</html>
`;
}
