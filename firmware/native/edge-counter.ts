/** Counts edges in the interrupt, with the routines of c/edge-counter.c. */
import type { EdgeCounter } from '../../hal/edge-clock.ts';
import type { Espruino, Pin } from '../../hal/espruino/globals.ts';
import { watchPin } from '../../hal/espruino/watches.ts';
import { fail } from '../kernel/checks.ts';
import * as code from './generated/edge-counter.generated.ts';
import { routine, unpack } from './image.ts';

declare const E: Espruino['E'];

/** The highest rate that was counted without loss, with time left for the program. */
const FASTEST_HZ = 32768;
/** An nRF52's ordinary watch saves power, and misses pulses of under 25 µs. */
const SLOW_WATCH_HZ = 10000;

export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  if (hz > FASTEST_HZ) fail('a pin source holds at most ' + FASTEST_HZ + ' Hz, not ' + hz);
  const image = unpack(code.SIZE, code.fill);
  const holdImage = routine<(image: string, held: boolean) => void>(image, code.holdImage);
  let unwatch: (() => void) | undefined;

  /** The interrupt keeps the code's address, so the image is locked from before the watch begins until it has ended. */
  function connect(): void {
    disconnect();
    holdImage(image, true);
    watchPin(pin, routine(image, code.onEdge), { irq: true, hispeed: hz > SLOW_WATCH_HZ }, (end) => (unwatch = end));
  }

  function disconnect(): void {
    if (unwatch) unwatch();
    holdImage(image, false);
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
    count: routine(image, code.count),
  };
}
