import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import type { Results } from './measure.ts';
import { entriesOf, OPERATIONS, SUBJECTS } from './report.ts';

/** An SVG of each operation's cost against the number of pending timers. */
export function plotOf({ costs }: Results): Promise<string> {
  const values = entriesOf(SUBJECTS).flatMap(([subject, timers]) =>
    costs[subject].flatMap((entry) =>
      entriesOf(OPERATIONS).map(([key, operation]) => ({
        timers,
        operation,
        pending: entry.pending,
        millis: entry[key],
      })),
    ),
  );
  const { spec } = compile({
    data: { values },
    width: 170,
    height: 200,
    mark: { type: 'line', point: true },
    encoding: {
      column: { field: 'operation', sort: Object.values(OPERATIONS), title: null, header: { labelFontSize: 13 } },
      x: { field: 'pending', type: 'ordinal', title: 'timers pending', axis: { labelAngle: 0 } },
      y: {
        field: 'millis',
        type: 'quantitative',
        title: 'ms (log scale)',
        scale: { type: 'log', domain: [0.2, 50] },
        axis: { values: [0.2, 0.5, 1, 2, 5, 10, 20, 50], format: '~g' },
      },
      color: {
        field: 'timers',
        title: null,
        legend: { orient: 'bottom' },
        scale: { range: ['#d55e00', '#0072b2', '#999999'] },
      },
    },
  });
  return new View(parse(spec), { renderer: 'none' }).toSVG();
}
