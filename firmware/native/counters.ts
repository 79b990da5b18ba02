/** The routines of c/counters.c. */
import type { Espruino } from '../../hal/espruino/globals.ts';
import { COUNTERS, detailIn, PERIODIC, TURN } from '../kernel/engine/contract.ts';
import type { Expiry, Key, Label, Task } from '../kernel/engine/contract.ts';
import * as code from './generated/counters.generated.ts';
import * as hook from './generated/hooks.generated.ts';
import { hold, load, routine } from './image.ts';

declare const E: Espruino['E'];

const ROW_BYTES = COUNTERS * 8;
/** The table grows by copying, so it does that for a few rows at a time. */
const GROWTH = 4;

const image = /*#__PURE__*/ load(code.SIZE, code.fill);
const expiryField = /*#__PURE__*/ routine<(address: number, field: number) => number>(image, code.expiryField);

export const addToCounter = /*#__PURE__*/ routine<(row: number, counter: number, amount: number) => number>(
  image,
  code.counter,
);

let table = '';

/** @seldom */
function useTable(next: string): void {
  hold(hook.TABLE, (table = next));
  routine<() => void>(image, code.forgetRows)();
}

/** @seldom */
export function countBy(known: Key[], findRow: (key: Key) => number): void {
  hold(hook.OBSERVE, routine(image, code.record));
  hold(hook.KEYS, known);
  hold(hook.INDEX_OF, known.indexOf);
  hold(hook.ROW_FOR, findRow);
  hold(hook.ADDRESS_OF, () => E.getAddressOf(table, true));
  useTable('');
}

/** @seldom */
export function setRows(count: number): boolean {
  if (count * ROW_BYTES <= table.length) return true;
  const larger = E.toFlatString(table, { data: 0, count: GROWTH * ROW_BYTES });
  if (larger) useTable(larger);
  return !!larger;
}

/** @seldom */
export function setObserver(listener: ((expiry: Expiry) => void) | undefined): void {
  const relay = (address: number, label: Label): void => {
    const fields = [0, 1, 2, 3, 4, 5, 6].map((field) => expiryField(address, field));
    listener!({
      timer: fields[2] || (label as Task).id,
      detail: detailIn(label),
      periodic: !!(fields[0] & PERIODIC),
      task: fields[0] === TURN,
      failed: !!fields[1],
      missed: fields[3],
      due: fields[4],
      start: fields[5],
      took: fields[6] - fields[5],
    });
  };
  hold(hook.OBSERVE, routine(image, code.record));
  hold(hook.OBSERVER, listener && relay);
}
