/** What a simulated program reaches the simulator through. The files beside this one stand in for their namesakes in ../espruino. */
import type { EdgeCounter } from '../edge-clock.ts';
import type { Pin } from '../espruino/globals.ts';
import type { Hal } from '../hal.ts';

export interface Simulator {
  source(preempts: boolean): Hal;
  edgeCounter(pin: Pin, hz: number): EdgeCounter;
  /** Has `clearTimeout` and `clearInterval` hand the kernel's handles to `cancel`. */
  forwardHandles(cancel: (handle: number) => unknown): void;
  /** Hands the simulator the kernel that is inside the bundle. */
  connect(kernel: unknown): void;
}

declare const global: { tickworkSimulator: Simulator };

export function simulator(): Simulator {
  return global.tickworkSimulator;
}
