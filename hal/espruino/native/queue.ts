/** Binds the machine code of queue.c to the interface of firmware/kernel/queue.ts. */
import type { Mode } from '../../queue-format.ts';
import type { Espruino } from '../globals.ts';
import { moveLock } from './lock.ts';
import * as code from './queue.generated.ts';

declare const atob: Espruino['atob'];
declare const E: Espruino['E'];

export const TIMER_BYTES = 36;
/** Espruino's typed arrays end at 64 KB on most boards. */
const LARGEST_IMAGE = 0xffff;

let image: string | undefined;
let copyTo: (address: number, capacity: number) => void;

export let insert: (time: number, span: number, slack: number, mode: Mode) => number;
export let take: (now: number) => number;
export let remove: (handle: number) => number;
export let move: (handle: number, time: number) => void;
export let reshape: (handle: number, span: number, mode: Mode) => void;
export let nextWake: () => number;
export let deadlineOf: (handle: number) => number;
export let spanOf: (handle: number) => number;
export let modeOf: (handle: number) => Mode | -1;
export let handleAt: (slot: number) => number;
export let lastDeadline: () => number;
export let lastMissed: () => number;

function routine<Routine>(offset: number, signature: string): Routine {
  return E.nativeCall(offset, signature, image);
}

/** The calls are marked pure, so that the build drops the routines that a program does not use. */
function bind(flat: string | undefined): void {
  // The code can run anywhere that is aligned, but defragmentation up to 2v29 does not keep it so.
  moveLock(image, flat);
  image = flat;
  copyTo = routine(code.copyTo, 'void(int,int)');
  insert = routine(code.insert, 'double(double,double,int,int)');
  take = routine(code.take, 'double(double)');
  nextWake = routine(code.nextWake, 'double()');
  lastMissed = routine(code.lastMissed, 'int()');
  remove = /*#__PURE__*/ routine(code.remove, 'int(double)');
  move = /*#__PURE__*/ routine(code.move, 'void(double,double)');
  reshape = /*#__PURE__*/ routine(code.reshape, 'void(double,double,int)');
  deadlineOf = /*#__PURE__*/ routine(code.deadlineOf, 'double(double)');
  spanOf = /*#__PURE__*/ routine(code.spanOf, 'double(double)');
  modeOf = /*#__PURE__*/ routine(code.modeOf, 'int(double)');
  handleAt = /*#__PURE__*/ routine(code.handleAt, 'double(int)');
  lastDeadline = /*#__PURE__*/ routine(code.lastDeadline, 'double()');
}

export function resize(capacity: number): boolean {
  const size = code.SIZE + capacity * TIMER_BYTES;
  // An array is the quick way, but where RAM is in pieces it takes up the room that the string needs.
  const larger =
    size <= LARGEST_IMAGE && (E.toFlatString(new Uint8Array(size)) || E.toFlatString({ data: 0, count: size }));
  if (larger) {
    // One statement, so that nothing can move the string between taking its address and using it.
    copyTo(E.getAddressOf(larger, true), capacity);
    bind(larger);
  }
  return !!larger;
}

export function clear(): void {
  if (image) resize(0);
  else bind(E.toFlatString(atob(code.BYTES)));
}
