import { onBoot } from '../kernel/boot.ts';
import { observe } from '../kernel/observe.ts';
import type { Platform } from './platform.ts';
import { applySavedTrim } from './saved-trim.ts';
import { countExpiry, countFailure, resetStatistics } from './statistics.ts';
import { emptyTrace, traceExpiry } from './trace.ts';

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
  observe((expiry) => {
    countExpiry(expiry);
    traceExpiry(expiry);
  }, countFailure);
  onBoot(startAfresh);
  startAfresh();
}
