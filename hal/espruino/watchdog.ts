import type { Espruino } from './globals.ts';

declare const E: Espruino['E'];

/**
 * Starts the hardware watchdog, which Espruino is told not to feed by itself. Returns the function that feeds it. It
 * cannot be turned off again, so with `forGood` that function hands the feeding to Espruino.
 */
export function enableHardwareWatchdog(timeout: number): (forGood?: boolean) => void {
  const board = E;
  board.enableWatchdog(timeout / 1e6, false);
  return (forGood) => (forGood ? board.enableWatchdog(timeout / 1e6, true) : board.kickWatchdog());
}
