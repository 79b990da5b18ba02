// The ways to measure. Each is a piece of a program, and the function that reads its marks. Times are milliseconds.
import { MARK, type Board } from './board.ts';

/** The first calls are left out, since the board is still starting then. */
const WARM_UP = 6;

/** Declares `left` and `mark`. A callback that begins with `COUNT` makes a mark after every `turns` calls. */
export function counting(turns: number): string {
  return `var left = ${WARM_UP}; function mark() { left = ${turns}; ${MARK}; }`;
}

export const COUNT = 'if (!--left) mark();';

/** The processor time from one call of a counting callback to the next. */
export function costOfTurn(board: Board, turns: number): number {
  const [first, last] = board.waitForMarks(2);
  return (last.awake - first.awake) / turns;
}

const REPEATS = 20;

/** Runs a statement once, and then many times between marks. They are written out, so that no loop is counted. */
export function repeated(statement: string): string {
  return `${statement} ${MARK}; ${MARK}; ${MARK}; ${statement.repeat(REPEATS)} ${MARK};`;
}

/** The processor time of a repeated statement, less that of a mark. The first mark also sets the pin up. */
export function costOfStatement(board: Board): number {
  const [, before, first, last] = board.waitForMarks(4);
  return (last.awake - first.awake - (first.awake - before.awake)) / REPEATS;
}

/** How late each call of a periodic timer is. The program makes a mark as it starts the timer, and in each call. */
export function latenessOfCalls(board: Board, period: number, calls: number): number[] {
  const [start, ...marks] = board.waitForMarks(calls + 1);
  return marks.map(({ time }, index) => time - start.time - (index + 1) * period);
}

export function typicalLateness(board: Board, period: number, calls: number): number {
  const sorted = latenessOfCalls(board, period, WARM_UP + calls)
    .slice(WARM_UP)
    .sort((one, other) => one - other);
  return sorted[Math.floor(calls / 2)];
}
