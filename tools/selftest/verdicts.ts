import type { BoardProfile } from '../../boards/index.ts';
import type { CheckName, Measurements } from './measurements.ts';

export interface Verdict {
  /** Only `FAIL` fails the self-test. `warn` is for the hardware's accuracy, and `skip` for what the board lacks. */
  readonly status: 'ok' | 'FAIL' | 'warn' | 'skip';
  readonly detail: string;
}

/** A double holds today's time to a quarter of a microsecond, and the kernel rounds to whole ones. */
const ROUNDING_MICROS = 1;
/** Room for a garbage collection on the slowest board, and far less than a lost wake-up costs. */
const LATEST_MICROS = 20_000;
/** Setting the clock takes time, which it loses. */
const CLOCK_LOSS_MICROS = 100_000;
const TASK_EVENTS = ['spawned', 'first starts', 'second starts', 'TimeoutError', 'second wakes'];
const STEP_EVENTS = ['forward', 'date', 'back'];

const ok = (detail: string): Verdict => ({ status: 'ok', detail });
export const fail = (detail: string): Verdict => ({ status: 'FAIL', detail });
const millis = (micros: number): string => `${(micros / 1000).toFixed(1)} ms`;
/** Written so that NaN, which JSON carries as null, counts as early. */
const isEarly = (lateness: number | null): boolean => lateness === null || !(lateness >= -ROUNDING_MICROS);

export const JUDGES: { [Name in CheckName]: (measurement: Measurements[Name], board: BoardProfile) => Verdict } = {
  order({ timers, fired }) {
    const miscounted = timers.findIndex(
      ({ cancelled }, index) => fired.filter((other) => other === index).length !== (cancelled ? 0 : 1),
    );
    if (miscounted >= 0)
      return fail(
        `timer ${miscounted} ${timers[miscounted].cancelled ? 'ran after it was cancelled' : 'did not run exactly once'}`,
      );
    const misplaced = fired.findIndex(
      (index, turn) => turn > 0 && timers[fired[turn - 1]].earliest > timers[index].latest,
    );
    if (misplaced >= 0)
      return fail(`timer ${fired[misplaced - 1]} ran before timer ${fired[misplaced]}, which was due first`);
    return ok(`${fired.length} timers ran in order, and ${timers.length - fired.length} cancelled ones did not`);
  },

  delays: (lateness, board) => judgeLateness('delays', lateness, board),

  idle: (lateness, board) => judgeLateness('calls', lateness, board),

  period({ advance, elapsed }) {
    const detail = `60 periods of 60 Hz make ${advance} us`;
    if (!(Math.abs(advance - 1e6) <= ROUNDING_MICROS)) return fail(detail);
    return isEarly(elapsed - 1e6) ? fail(`60 calls at 60 Hz came in ${millis(elapsed)}`) : ok(detail);
  },

  tasks(events) {
    return events.join() === TASK_EVENTS.join()
      ? ok('spawn, sleep and withTimeout took their turns')
      : fail(`the order was: ${events.join(', ')}`);
  },

  setTime({ asked, stepped, events, lateness, clockError }, board) {
    if (events.includes('delay') || isEarly(lateness)) return fail('a step of the clock cut a delay short');
    if (events.join() !== STEP_EVENTS.join()) return fail('a time-of-day timer did not follow the clock');
    if (!(Math.abs(stepped - asked) <= CLOCK_LOSS_MICROS)) {
      return board.arch === 'host'
        ? { status: 'skip', detail: 'this interpreter ignores setTime' }
        : fail(`the clock stepped by ${millis(stepped)}, not an hour`);
    }
    if (lateness > LATEST_MICROS) return fail(`a delay that spanned the steps ended ${millis(lateness)} late`);
    if (!(Math.abs(clockError) <= CLOCK_LOSS_MICROS)) return fail(`the clock was left ${millis(clockError)} off`);
    return ok(
      `an hour forward and back moved only the time-of-day timer; the clock is restored to ${millis(Math.abs(clockError))}`,
    );
  },

  nativeTimer(measurement, board) {
    if ('refusal' in measurement) {
      const isAbsent = /needs the hardware timer/.test(measurement.refusal);
      return isAbsent
        ? { status: 'skip', detail: 'it needs a board with Espruino 2v29 or later' }
        : fail(measurement.refusal);
    }
    const { idle, busy, due } = measurement;
    if (busy.length < due) return fail(`${busy.length} of ${due} calls interrupted a busy loop`);
    const verdict = judgeLateness('calls', [...idle, ...busy], board);
    return { ...verdict, detail: `${verdict.detail}, ${busy.length} of them inside a busy loop` };
  },
};

/** On Linux the operating system can hold up any one call, so there only the median fails. */
function judgeLateness(what: string, lateness: number[], board: BoardProfile): Verdict {
  if (lateness.length === 0) return fail(`no ${what} came`);
  const sorted = [...lateness].sort((one, other) => one - other);
  const [least, median, most] = [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)!];
  if (lateness.some(isEarly)) return fail(`one of ${lateness.length} ${what} came ${Math.round(-least)} us early`);
  const detail = `${lateness.length} ${what} came ${millis(least)} to ${millis(most)} late`;
  if (most <= LATEST_MICROS) return ok(detail);
  const status = board.arch === 'host' && median <= LATEST_MICROS ? 'warn' : 'FAIL';
  return { status, detail: `${detail} (the limit is ${millis(LATEST_MICROS)})` };
}
