/** Where an error that escapes from user code goes. Nothing here throws, so a pass always ends. */
import type { Hal } from '../../hal/hal.ts';
import type { Label } from './engine/contract.ts';

export type ErrorHandler = (error: unknown, name?: string) => void;

let onError: ErrorHandler;
let lastResort: Hal;
let onLateFailure: ((name: string | undefined) => void) | undefined;
let breaks = 0;

export function sendErrorsTo(handler: ErrorHandler | undefined, source: Hal): void {
  onError = handler || source.report;
  lastResort = source;
  breaks = 0;
}

/** `listener` hears of each error that is not a callback's own exception. There is room for one. */
export function watchLateFailures(listener: typeof onLateFailure): void {
  onLateFailure = listener;
}

/** How often execution has been broken off since boot. */
export function breakCount(): number {
  return breaks;
}

/** For what a callback throws, which the engine counts with its expiry. With `late`, it is counted here. @seldom */
export function reportThrown(error: unknown, label: Label, late?: boolean): true {
  const name = typeof label === 'object' ? label.name : label;
  try {
    if (late && onLateFailure) onLateFailure(name);
    onError(error, name);
  } catch (second) {
    lastResort.report(second, 'onError');
  }
  return true;
}

/** @seldom */
export function report(error: unknown, label: Label): void {
  reportThrown(error, label, true);
}

/** Takes what a callback returned, so that an `async` one fails like any other. */
export function reportOutcome(result: unknown, label: Label): void {
  if (typeof (result as PromiseLike<unknown>).then === 'function') {
    (result as PromiseLike<unknown>).then(undefined, (error) => reportThrown(error, label, true));
  }
}

/** Counts a break, and returns the error that stands for it. @seldom */
export function noteBreak(): Error {
  const error = new Error('tickwork: broken off by Ctrl-C, a full RAM or stack, or Storage compaction');
  // It would show the kernel, and not the code that was broken off.
  error.stack = '';
  breaks++;
  return error;
}
