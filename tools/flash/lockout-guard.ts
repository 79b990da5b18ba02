// Espruino's RP2 port serves USB from its idle loop, so Ctrl-C never reaches a program that does not return. Only the
// watchdog can end one. Unlike that of other chips, it can be stopped again once the program has proved itself.
import type { BoardProfile } from '../../boards/index.ts';
import type { Target } from './target.ts';

/** The most that an RP2040's watchdog can count. */
export const GUARD_SECONDS = 8;

const WATCHDOG_ADDRESSES: Partial<Record<string, number>> = { rp2040: 0x4005_8000, rp2350: 0x400d_8000 };
/** `E.enableWatchdog` writes to this scratch register, so a zero there shows that the program has not called it. */
const SCRATCH_4 = 0x1c;
/** Writing to this alias of the control register clears bits. */
const CONTROL_CLEAR = 0x3000;
const ENABLE_BIT = 1 << 30;

export function needsGuard(board: BoardProfile): boolean {
  return WATCHDOG_ADDRESSES[board.id] !== undefined;
}

/** From now on, a board whose idle loop stands still restarts, and so runs its saved program. */
export async function armGuard({ board, repl }: Target): Promise<void> {
  const watchdog = WATCHDOG_ADDRESSES[board.id];
  if (watchdog === undefined) return;
  await repl.evaluate(`E.enableWatchdog(${GUARD_SECONDS},true),poke32(${watchdog + SCRATCH_4},0)`);
}

/** Stops the watchdog, unless the program has made it its own. */
export async function disarmGuard({ board, repl }: Target): Promise<void> {
  const watchdog = WATCHDOG_ADDRESSES[board.id];
  if (watchdog === undefined) return;
  // In automatic mode the firmware would go on waking up to feed it.
  const stop = `E.enableWatchdog(${GUARD_SECONDS},false),poke32(${watchdog + CONTROL_CLEAR},${ENABLE_BIT})`;
  await repl.evaluate(`peek32(${watchdog + SCRATCH_4})||(${stop})`);
}
