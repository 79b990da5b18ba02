import type { Repl } from '../link/repl.ts';
import type { Verdict } from './verdicts.ts';

const ATTEMPTS = 5;
/** Far more than a crystal's error, and far less than that of the oscillator that stands in for a missing one. */
const TOLERANCE = 0.001;

/** The board's uptime, and the host's time just before and after it was read. All are microseconds. */
export interface ClockReading {
  readonly board: number;
  readonly asked: number;
  readonly answered: number;
}

/** The quickest of a few round trips, which leaves the least doubt. */
export async function readClocks(repl: Repl): Promise<ClockReading> {
  const readings: ClockReading[] = [];
  while (readings.length < ATTEMPTS) {
    const asked = performance.now() * 1000;
    const board = await repl.evaluate<number>('selftest.uptime()');
    readings.push({ board, asked, answered: performance.now() * 1000 });
  }
  return readings.reduce((best, reading) => (roundTrip(reading) < roundTrip(best) ? reading : best));
}

export function judgeClockRate(first: ClockReading, last: ClockReading): Verdict {
  const hostElapsed = (last.asked + last.answered - first.asked - first.answered) / 2;
  const error = (last.board - first.board) / hostElapsed - 1;
  const doubt = (roundTrip(first) + roundTrip(last)) / 2 / hostElapsed;
  const detail = `${percent(Math.abs(error))} ${error < 0 ? 'slower' : 'faster'} than this machine's, give or take ${percent(doubt)}`;
  if (Math.abs(error) <= doubt + TOLERANCE) return { status: 'ok', detail };
  return { status: 'warn', detail: `${detail}; it has no crystal, or is emulated` };
}

function roundTrip({ asked, answered }: ClockReading): number {
  return answered - asked;
}

function percent(fraction: number): string {
  return `${(fraction * 100).toFixed(2)} %`;
}
