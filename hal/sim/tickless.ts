import type { Hal } from '../hal.ts';
import { simulator } from './simulator.ts';

export function ticklessSource(): Hal {
  return simulator().source(false);
}
