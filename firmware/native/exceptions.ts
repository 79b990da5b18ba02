/**
 * Machine code cannot catch, and a JavaScript `try` round a callback costs more than all the rest of an expiry.
 *
 * A pass that the event loop started therefore calls back directly. An exception then ends the pass, and is on its way
 * to Espruino's own report when `takeException` fetches it back. Only a pass with JavaScript below it, such as a poll,
 * calls through `guard`.
 */
import type { Espruino } from '../../hal/espruino/globals.ts';
import { unlisten } from '../../hal/espruino/wrappers.ts';
import type { Callback, Label } from '../kernel/engine/contract.ts';
import { noteBreak, reportOutcome, reportThrown } from '../kernel/errors.ts';

declare const E: Espruino['E'];
declare const process: Espruino['process'];

const UNCAUGHT = 'uncaughtException';

/** Holds the exception that was fetched back, if there was one. */
let taken: unknown[] | undefined;

export function guard(callback: Callback, missed: number): unknown {
  try {
    return callback(missed);
  } catch (error) {
    return [guard, error];
  }
}

/** Takes what a callback or its guard returned. Returns true if the callback threw. */
export function outcome(result: unknown[], label: Label): unknown {
  return result[0] === guard ? reportThrown(result[1], label) : reportOutcome(result, label);
}

/** Espruino still knows that something was thrown, and reports `undefined`. Any real error is another's, and goes on. */
function silence(error: unknown): void {
  if (error === undefined) E.stopEventPropagation();
  else if (process['#onuncaughtException']!.length < 2) throw error;
}

/** A new promise is rejected with whatever exception is waiting when its executor ends. */
export function takeException(): void {
  const box: unknown[] = (taken = []);
  // Espruino frees a promise whose executor keeps neither of its arguments.
  new Promise((resolve) => (box[1] = resolve)).then(undefined, (error) => (box[0] = error));
  process.prependListener(UNCAUGHT, silence);
}

/** Reports what ended the last pass. @seldom */
export function reportEnd(label: Label): void {
  const error = taken && taken[0];
  if (taken) unlisten(process, UNCAUGHT, silence);
  taken = undefined;
  reportThrown(error === undefined ? noteBreak() : error, label);
}
