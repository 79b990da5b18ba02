/** Counts edges in the interrupt, with machine code. On ARM it takes the place of edge-counter.ts. */
import { createEdgeRoutines } from '#edge-routines';
import type { EdgeCounter } from '../edge-clock.ts';
import type { Espruino, Pin } from './globals.ts';
import { watchPin } from './watches.ts';

declare const E: Espruino['E'];
declare const poke32: Espruino['poke32'];
declare const process: Espruino['process'];

/** The highest rate that was counted without loss, with time left for the program. */
const FASTEST_HZ = 32768;
/** An nRF52's ordinary watch saves power, and misses pulses of under 25 µs. */
const SLOW_WATCH_HZ = 10000;

const NVIC_ENABLE = 0xe000e100;
const NVIC_DISABLE = 0xe000e180;
const PIN_INTERRUPT_OF_RP2040 = 1 << 13;
const PIN_INTERRUPT_OF_RP2350 = 1 << 21;

/**
 * An RP2040 or RP2350 forgets a watch before it turns the pin's interrupt off, and hangs if an edge comes in between.
 * With a fast signal that is likely, so the interrupt is held back meanwhile.
 * @seldom
 */
function endWatch(unwatch: () => void): void {
  const board = process.env.BOARD;
  if (board.indexOf('RP2') < 0) return unwatch();
  const line = board.indexOf('RP2040') < 0 ? PIN_INTERRUPT_OF_RP2350 : PIN_INTERRUPT_OF_RP2040;
  poke32(NVIC_DISABLE, line);
  unwatch();
  poke32(NVIC_ENABLE, line);
}

/** @seldom */
export function createEdgeCounter(pin: Pin, hz: number): EdgeCounter {
  if (hz > FASTEST_HZ) throw new Error('tickwork: a pin source holds at most ' + FASTEST_HZ + ' Hz, not ' + hz);
  const routines = createEdgeRoutines();
  let unwatch: (() => void) | undefined;

  /** The interrupt keeps the code's address, so the code is locked from before the watch begins until it has ended. */
  function connect(): void {
    // A program that starts from flash gets 'init' too.
    if (unwatch) return;
    routines.hold(true);
    watchPin(pin, routines.onEdge, { irq: true, hispeed: hz > SLOW_WATCH_HZ }, (end) => (unwatch = end));
  }

  function disconnect(): void {
    if (unwatch) endWatch(unwatch);
    unwatch = undefined;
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
