/** Counts edges in the interrupt, with the machine code of edge-counter.c. */
import type { EdgeCounter } from '../../edge-clock.ts';
import type { Espruino, Pin } from '../globals.ts';
import { watchPin } from '../watches.ts';
import * as code from './edge-counter.generated.ts';
import { moveLock } from './lock.ts';

declare const atob: Espruino['atob'];
declare const E: Espruino['E'];

/** The highest rate that was counted without loss, with time left for the program. */
const FASTEST_HZ = 32768;
/** An nRF52's ordinary watch saves power, and misses pulses of under 25 µs. */
const SLOW_WATCH_HZ = 10000;

export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  if (hz > FASTEST_HZ) throw new Error('tickwork: a pin source holds at most ' + FASTEST_HZ + ' Hz, not ' + hz);
  const image = E.toFlatString(atob(code.BYTES));
  if (!image) throw new Error('tickwork: out of RAM');
  const words = new Uint32Array(E.toArrayBuffer(image), code.SIZE - 8, 2);
  let unwatch: (() => void) | undefined;

  /** The interrupt keeps the code's address, so the string is locked against defragmentation meanwhile. */
  const connect = (): void => {
    if (unwatch) return;
    moveLock(undefined, image);
    unwatch = watchPin(pin, E.nativeCall(code.onEdge, 'void(bool)', image), { irq: true, hispeed: hz > SLOW_WATCH_HZ });
  };

  const disconnect = (): void => {
    if (!unwatch) return;
    unwatch();
    unwatch = undefined;
    moveLock(image, undefined);
  };

  return {
    start(): void {
      connect();
      // reset(), load() and save() emit 'kill' before they touch memory, and a saved program gets 'init'.
      E.on('kill', disconnect);
      E.on('init', connect);
    },
    stop(): void {
      disconnect();
      E.removeListener('kill', disconnect);
      E.removeListener('init', connect);
    },
    count(): number {
      const high = words[1];
      const low = words[0];
      // If the low word wrapped between the two reads, it will not do so again for 36 hours.
      return high === words[1] ? high * 0x100000000 + low : words[1] * 0x100000000 + words[0];
    },
  };
}
