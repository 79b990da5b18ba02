/** The routines of c/tick-counter.c. */
import type { TickCounter } from '../../hal/tick-counter.ts';
import * as code from './generated/tick-counter.generated.ts';
import { routine, unpack } from './image.ts';

/** @seldom */
export function createTickCounter(onDue: () => void, onPassed: () => void): TickCounter {
  const image = unpack(code.SIZE, code.fill);
  const self = { image, onDue, onPassed };
  return {
    reset: routine(image, code.reset),
    now: routine(image, code.now),
    setAlarm: routine(image, code.setAlarm, self),
    tick: routine(image, code.tick, self),
  };
}
