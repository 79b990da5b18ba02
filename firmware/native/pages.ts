/** Gives the machine code RAM for its timers, a page at a time. */
import type { Espruino } from '../../hal/espruino/globals.ts';
import type { Hal } from '../../hal/hal.ts';
import * as code from './generated/core.generated.ts';
import { core, routine } from './image.ts';

declare const E: Espruino['E'];

/** As kernel.h has them. */
const PAGE_TIMERS = 8;
const PAGE_BYTES = 460;
/** A slot's number has 16 bits. */
const MOST_TIMERS = 0xfff0;

const empty = routine<(limit: number) => void>(core, code.clear);
const adopt = /*#__PURE__*/ routine<(page: string, address: number) => void>(core, code.adopt);

let capacity = 0;
let limit = 0;
let source: Hal | undefined;

/** Forgets every timer, and gives the pages back. Without arguments, the limit and the source stay. @seldom */
export function clear(most?: number, hal?: Hal): void {
  if (most !== undefined) {
    limit = most;
    source = hal;
  }
  capacity = 0;
  empty(limit);
}

export function isAtLimit(): boolean {
  return capacity >= limit;
}

/** @seldom */
export function grow(): boolean {
  const hasRoom = capacity < limit && capacity < MOST_TIMERS && (!source!.hasRoom || source!.hasRoom(PAGE_BYTES));
  const page = hasRoom && E.toFlatString({ data: 0, count: PAGE_BYTES });
  // One statement, so that nothing can move the page, or be broken off, before it is locked and counted.
  return !!page && !!(adopt(page, E.getAddressOf(page, true)), (capacity += PAGE_TIMERS));
}
