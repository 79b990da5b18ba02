import type { Hal } from '../hal.ts';
import { simulator } from './simulator.ts';

/** The simulated board's `clearTimeout` is not wrapped, so it is told of the kernel's handles. */
export function forwardHandles(cancel: (handle: number) => unknown): void {
  simulator().forwardHandles(cancel);
}

export function ticklessSource(): Hal {
  return simulator().source(false);
}
