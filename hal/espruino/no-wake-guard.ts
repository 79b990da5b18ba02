/** Every chip but the STM32 wakes when it is asked to. */
import type { WakeGuard } from './wake-guard.ts';

export function wakeGuard(): WakeGuard | undefined {
  return undefined;
}
