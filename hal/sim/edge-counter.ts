import type { EdgeCounter } from '../edge-clock.ts';
import type { Pin } from '../espruino/globals.ts';
import { simulator } from './simulator.ts';

export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  return simulator().edgeCounter(pin, hz);
}
