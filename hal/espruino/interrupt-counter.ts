/** Counts edges in the interrupt, with machine code. On ARM it takes the place of edge-counter.ts. */
import { createEdgeRoutines } from '#edge-routines';
import type { EdgeCounter } from '../edge-clock.ts';
import type { Espruino, Pin } from './globals.ts';
import { watchPin } from './watches.ts';

declare const E: Espruino['E'];

/** The highest rate that was counted without loss, with time left for the program. */
const FASTEST_HZ = 32768;
/** An nRF52's ordinary watch saves power, and misses pulses of under 25 µs. */
const SLOW_WATCH_HZ = 10000;

/** @seldom */
export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  if (hz > FASTEST_HZ) throw new Error('tickwork: a pin source holds at most ' + FASTEST_HZ + ' Hz, not ' + hz);
  const routines = createEdgeRoutines();
  let unwatch: (() => void) | undefined;

  /** The interrupt keeps the code's address, so the code is locked from before the watch begins until it has ended. */
  function connect(): void {
    disconnect();
    routines.hold(true);
    watchPin(pin, routines.onEdge, { irq: true, hispeed: hz > SLOW_WATCH_HZ }, (end) => (unwatch = end));
  }

  function disconnect(): void {
    if (unwatch) unwatch();
    routines.hold(false);
  }

  return {
    start(): void {
      connect();
      // reset(), load() and save() emit 'kill' before they touch memory, and a saved program gets 'init'.
      E.on('kill', disconnect);
      E.on('init', connect);
    },
    stop(): void {
      E.removeListener('init', connect);
      disconnect();
      E.removeListener('kill', disconnect);
    },
    count: routines.count,
  };
}
