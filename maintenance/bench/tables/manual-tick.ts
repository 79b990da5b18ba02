// What it costs to feed the kernel its ticks by hand.
import { MARK } from '../board.ts';
import type { Bench } from '../bench.ts';
import { costOfStatement, repeated } from '../methods.ts';
import { millis, type Table } from '../table.ts';

const TICK_HZ = 2048;
const TICK_MICROS = 488;
const TICKS_BETWEEN_MARKS = 128;

const SET_UP = `
  import { boot, isr } from 'tickwork';
  import { BX_TIME_INIT, BX_TimerAction, BX_TimerStart, BX_TimerTick } from 'tickwork/bx';
  import { manualSource } from 'tickwork/hal';
  boot(manualSource());
  const tick = () => BX_TimerTick(${TICK_MICROS});
  const timer = BX_TIME_INIT();
  BX_TimerAction(timer, () => ${MARK});
  BX_TimerStart(timer, ${TICK_MICROS * TICKS_BETWEEN_MARKS}, ${TICK_MICROS * TICKS_BETWEEN_MARKS});`;

async function measure(bench: Bench): Promise<string[][]> {
  const cost = costOfStatement(await bench.tickwork(`${SET_UP} ${repeated('isr(tick);')}`));
  const driven = await bench.tickwork(`${SET_UP} setInterval(isr, ${1000 / TICK_HZ}, tick);`);
  const [, , first, last] = driven.waitForMarks(4);
  const rate = (1000 * TICKS_BETWEEN_MARKS) / (last.time - first.time);
  return [
    ['Processor time for one `BX_TimerTick` inside `isr`', millis(cost)],
    [`Ticks served in a second, from a \`setInterval\` of ${TICK_MICROS} µs`, rate.toFixed(0)],
  ];
}

export const manualTick: Table = {
  name: 'manual-tick',
  headings: ['Measure', 'Tickwork'],
  measurements: [{ name: 'tick', run: measure }],
};
