import type { Hal } from '../hal.ts';
import { simulator } from './simulator.ts';

export function nativeTimerSource(): Hal {
  return simulator().source(true);
}
