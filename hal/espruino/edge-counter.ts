/** Counts edges in a JavaScript watch. On ARM, interrupt-counter.ts takes the place of this file. */
import type { EdgeCounter } from '../edge-clock.ts';
import type { Pin } from './globals.ts';
import { watchPin } from './watches.ts';

/** Both edges of a period are queued for the interpreter. At this rate they take half of an RP2040. */
const FASTEST_HZ = 512;
/** A longer gap is an outage or a step of the wall clock, and the source bridges it. In seconds. */
const LONGEST_GAP = 4;

/** @seldom */
export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  if (hz > FASTEST_HZ) {
    throw new Error('tickwork: without the native core a pin source holds at most ' + FASTEST_HZ + ' Hz, not ' + hz);
  }
  let count = 0;
  let last = -Infinity;
  let unwatch: (() => void) | undefined;

  /** The stamps show how many periods have passed: several if edges were dropped, none for a glitch. */
  function onEdge(edge: { time: number }): void {
    const gap = edge.time - last;
    const periods = gap >= 0 && gap < LONGEST_GAP ? Math.round(gap * hz) : 1;
    // One statement, so that an edge which is broken off is counted with the next.
    if (periods) count += ((last = edge.time), periods);
  }

  return {
    start(): void {
      watchPin(pin, onEdge, {}, (end) => (unwatch = end));
    },
    stop(): void {
      if (unwatch) unwatch();
    },
    count: () => count,
  };
}
