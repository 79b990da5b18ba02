import type { Hal } from '../hal.ts';
import { manualClock } from '../manual-clock.ts';
import { plainPlatform } from '../plain-platform.ts';
import { ticklessSource } from '#tickless';

declare const getTime: unknown;

/** Time passes only by `BX_TimerTick`, `BZ_TimerTick` or `rtems_clock_tick`. It also works in a test on the host. */
export function manualSource(): Hal {
  return manualClock(typeof getTime === 'function' ? ticklessSource() : plainPlatform());
}
