import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { PENDING, TIME_UNIT } from './tables/pending.ts';

/** An SVG of the times in the table of pending timers. */
export function plotOf(rows: string[][]): Promise<string> {
  const values = rows
    .filter(([, label]) => label.endsWith(TIME_UNIT))
    .flatMap(([timers, label, ...times]) =>
      PENDING.map((pending, index) => ({
        timers,
        operation: label.slice(0, -TIME_UNIT.length),
        pending,
        millis: Number(times[index]),
      })),
    );
  const { spec } = compile({
    data: { values },
    width: 140,
    height: 200,
    mark: { type: 'line', point: true },
    encoding: {
      column: {
        field: 'operation',
        sort: [...new Set(values.map(({ operation }) => operation))],
        title: null,
        header: { labelFontSize: 13 },
      },
      x: { field: 'pending', type: 'ordinal', title: 'timers pending', axis: { labelAngle: 0 } },
      y: {
        field: 'millis',
        type: 'quantitative',
        title: 'ms (log scale)',
        scale: { type: 'log', domain: [0.02, 50] },
        axis: { values: [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50], format: '~g' },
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
