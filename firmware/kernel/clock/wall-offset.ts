/** The time of day is uptime plus an offset. Every program follows the offset, and few need more of it. */
import { now } from '#engine';

let offset = 0;
let isIgnoring = false;
/** Set by the first time-of-day timer, so that a program without one carries no code for them. */
let onStep: (() => void) | undefined;

export function wallOffset(): number {
  return offset;
}

export function watchWallOffset(listener: () => void): void {
  onStep = listener;
}

/** For a step whose exact offset will be set next, so that timers are not moved twice. */
export function ignoreNextReport(): void {
  isIgnoring = true;
}

/** @seldom */
export function setWallOffset(value: number): void {
  isIgnoring = false;
  // To move timers for no step would change the order of those that are overdue.
  if (value === offset) return;
  offset = value;
  if (onStep) onStep();
}

/** The HAL's report of the wall clock. The report is a little old, so the offset errs on the late side. */
export function followWallClock(time: number): void {
  if (isIgnoring) isIgnoring = false;
  else setWallOffset(time - now());
}
