import { followReference } from '../firmware/kernel/clock/discipline.ts';
import type { Pulses } from '../firmware/kernel/clock/discipline.ts';
import type { Pin } from '../hal/espruino/globals.ts';
import { checkPin, watchPulses } from '../hal/espruino/watches.ts';

export { getTrim, setTrim } from '../firmware/kernel/clock/trim.ts';
export { createDivider } from '../hal/divider.ts';
export type { Divider } from '../hal/divider.ts';
export { manualSource } from '../hal/espruino/manual.ts';
export { nativeTimerSource } from '#native-timer';
export { pinSource } from '../hal/espruino/pin.ts';
export type { PinSourceOptions } from '../hal/espruino/pin.ts';
export { ticklessSource } from '#tickless';
export { NEVER } from '../hal/hal.ts';
export type { Hal, Health } from '../hal/hal.ts';

export interface DisciplineOptions {
  /** Where the reference pulses come in. In a test, a signal from the mock HAL's `createSignal`. */
  pin: Pin;
  hz: number;
}

/** Keeps the trim set from a reference, such as a GPS receiver's pulse. Returns the function that ends this. */
export function discipline(options: DisciplineOptions): () => void {
  checkPin(options && options.pin);
  const signal = options.pin as { watch?: Pulses };
  return followReference(
    (listener) => (signal.watch ? signal.watch(listener) : watchPulses(options.pin, listener)),
    options.hz,
  );
}
