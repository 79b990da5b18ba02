/** Joins the engine to a tick source. */
import type { Hal } from '../../../hal/hal.ts';
import { BAD_TICK, FED, WRONG_CONTEXT } from './contract.ts';
import { inInterrupt, wire } from './pass.ts';
import { resetSlice } from './periods.ts';
import { clearTable } from './table.ts';

let source: Hal | undefined;

/** Each `attach` brings another, or at least another start of the same one. */
let generation = 0;

/**
 * Starts afresh on `hal`, with room for `limit` timers. The caller starts the source, with `dispatch` as its alarm's handler.
 * @seldom
 */
export function attach(hal: Hal, limit: number): void {
  source = hal;
  generation++;
  clearTable(limit, hal.hasRoom && ((bytes): boolean => hal.hasRoom!(bytes)));
  resetSlice();
  wire(hal.now, hal.setAlarm, (job) => hal.defer(job));
}

/** Lets go of every timer, and of the source. @seldom */
export function detach(): void {
  source = undefined;
  generation++;
  clearTable(0, undefined);
  wire();
}

export function sourceGeneration(): number {
  return generation;
}

export function defer(job: () => void): void {
  if (source) source.defer(job);
}

/** Changes the clock that the engine reads. The new one must agree with the old one at present. */
export function useClock(read: Hal['now'], wakeAt: Hal['setAlarm']): void {
  wire(read, wakeAt);
}

/** Adds whole microseconds to the manual source, from interrupt context. */
export function feed(elapsed: number): number {
  if (!inInterrupt()) return WRONG_CONTEXT;
  if (elapsed !== (elapsed | 0) || elapsed < 1) return BAD_TICK;
  if (!source || !source.tick) return WRONG_CONTEXT;
  source.tick(elapsed);
  return FED;
}
