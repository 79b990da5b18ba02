import { describeGap } from './espruino/not-simulated.ts';
import type { Frame } from './sandbox/stack.ts';

/**
 * Something that went wrong on a simulated board. The run goes on after an `error`, as it would on a board, and after
 * a `gap`, which is something that the simulator lacks. The other kinds stop it.
 */
export interface Problem {
  kind: 'error' | 'gap' | 'endless loop' | 'overrun' | 'watchdog';
  message: string;
  /** Where in the sources it happened. */
  frames: Frame[];
}

export const STOPS = {
  'endless loop': 'Stopped an endless loop, which never lets time pass.',
  overrun: 'The application is in a loop that never yields.',
  watchdog: 'The watchdog reset the board.',
};

/** A program can throw anything, even an object that cannot be made into text. */
function textOf(thrown: unknown): string {
  try {
    return String(thrown);
  } catch {
    return Object.prototype.toString.call(thrown);
  }
}

/** `name` is that of the timer or task that threw. */
export function describeUncaught(error: unknown, name?: string): Pick<Problem, 'kind' | 'message'> {
  const gap = describeGap(error);
  if (gap) return { kind: 'gap', message: gap };
  return { kind: 'error', message: `Uncaught${name ? ` in ${JSON.stringify(name)}:` : ''} ${textOf(error)}` };
}
