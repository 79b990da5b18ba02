import type { Espruino } from './globals.ts';

declare const E: Espruino['E'];

/** Starts the hardware watchdog, which Espruino is told not to feed by itself. Returns the function that feeds it. */
export function enableHardwareWatchdog(timeout: number): () => void {
  E.enableWatchdog(timeout / 1e6, false);
  return () => E.kickWatchdog();
}
