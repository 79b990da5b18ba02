import { edgeClock } from '../edge-clock.ts';
import type { Hal, Health } from '../hal.ts';
import { createEdgeCounter } from '#edge-counter';
import type { Espruino, Pin } from './globals.ts';
import { ticklessSource } from '#tickless';
import { checkPin } from './watches.ts';

declare const print: Espruino['print'];

export interface PinSourceOptions {
  /** Where the square wave comes in. Set its `pinMode` first if it needs a pull-up. */
  pin: Pin;
  hz: number;
  /** Told when the signal stops and when it returns. By default that is printed. */
  onHealth?: (health: Health) => void;
}

/** Keeps the time of an outside square wave, such as a real-time clock's or the mains. */
export function pinSource(options: PinSourceOptions): Hal {
  checkPin(options && options.pin);
  const onHealth = options.onHealth || ((health): void => print('tickwork: pin source ' + health));
  return edgeClock(ticklessSource(), createEdgeCounter(options.pin, options.hz), options.hz, onHealth);
}
