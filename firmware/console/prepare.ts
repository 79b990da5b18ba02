import { onBoot } from '../kernel/boot.ts';
import { watchLateFailures } from '../kernel/errors.ts';
import type { Platform } from './platform.ts';
import { applySavedTrim } from './saved-trim.ts';
import { countFailure, resetStatistics } from './statistics.ts';
import { emptyTrace } from './trace.ts';

let board: Platform | undefined;

function startAfresh(): void {
  resetStatistics();
  emptyTrace();
  applySavedTrim(board!);
}

/** Begins to keep statistics, and applies the saved trim now and after each boot. A second call changes nothing. */
export function prepare(platform: Platform): void {
  if (board) return;
  board = platform;
  watchLateFailures(countFailure);
  onBoot((booted) => (booted ? startAfresh() : (board = undefined)));
  startAfresh();
}
