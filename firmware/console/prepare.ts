import { onBoot } from '../kernel/boot.ts';
import { watchLateFailures } from '../kernel/errors.ts';
import type { Platform } from './platform.ts';
import { applySavedTrim } from './saved-trim.ts';
import { countFailure, resetStatistics } from './statistics.ts';
import { dropTrace, emptyTrace } from './trace.ts';

let board: Platform | undefined;
const closers: (() => void)[] = [];

/** @seldom */
function startAfresh(): void {
  resetStatistics();
  emptyTrace();
  applySavedTrim(board!);
}

/** @seldom */
function close(): void {
  resetStatistics();
  emptyTrace();
  dropTrace();
  watchLateFailures((board = undefined));
  while (closers.length) closers.pop()!();
}

/** True from `prepare` until the kernel is shut down. The console outlives a `boot`. @seldom */
export function isOpen(): boolean {
  return !!board;
}

/** @seldom */
export function onClose(closer: () => void): void {
  closers.push(closer);
}

/**
 * Begins to keep statistics, and applies the saved trim now and after each boot. A second call changes nothing.
 * @seldom
 */
export function prepare(platform: Platform): void {
  if (board) return;
  board = platform;
  watchLateFailures(countFailure);
  onBoot((booted) => (booted ? startAfresh() : close()));
  startAfresh();
}
