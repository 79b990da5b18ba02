/**
 * Loads the machine code into flat strings, and binds its routines.
 *
 * While it is connected, the engine holds locks, which are roots for the garbage collector, so nothing of the program
 * could ever be collected. It can therefore let go of them all. Any routine that then needs them calls its `this`,
 * which is `connect`.
 */
import type { Espruino } from '../../hal/espruino/globals.ts';
import { fail } from '../kernel/checks.ts';
import * as code from './generated/core.generated.ts';
import { GET_TIME, HOOK_COUNT } from './generated/hooks.generated.ts';

declare const atob: Espruino['atob'];
declare const E: Espruino['E'];
declare const getTime: Espruino['getTime'];
declare const peek32: Espruino['peek32'];
declare const poke8: Espruino['poke8'];
declare const poke32: Espruino['poke32'];
declare const setTimeout: Espruino['setTimeout'];
declare const process: Espruino['process'];

/** A routine is one number: its signature, in octal digits, and below that its offset. */
const OFFSET_BITS = 13;
const TAKES_THIS = 1 << 28;
/** Where an image's header points to the engine's state. */
const KERNEL = 4;
/** Offsets in the firmware's table of exported functions. */
const LOCK = 0;
const UNLOCK = 4;

const images: string[] = [];
/** What the engine holds a lock on while it is connected. */
const hooks: unknown[] = [];
let isOpen = false;
let onConnect: (() => void) | undefined;

/** Hands over an image's code in pieces of base64, each with its offset. A small board has no room for it all twice. */
type Fill = (put: (offset: number, piece: string) => void) => void;

/** Makes an image that nothing keeps or locks. @seldom */
export function unpack(size: number, fill: Fill): string {
  if (process.env.EMULATED) fail('this emulator runs no machine code: build with --portable');
  const image = E.toFlatString({ data: 0, count: size }) || fail('out of RAM');
  fill((offset, piece) => {
    piece = atob(piece);
    poke8(E.getAddressOf(image, true) + offset, piece);
  });
  poke32(E.getAddressOf(image, true), process.env.EXPTR);
  return image;
}

export function load(size: number, fill: Fill): string {
  return images[images.push(unpack(size, fill)) - 1];
}

/** Espruino passes `this` to a routine whose signature has the bit of a fifth argument. */
export function routine<Routine>(image: string, entry: number, self?: unknown): Routine {
  const types = [0, 1, 2, 3, 4, 5].map(
    (digit) => ['void', 'JsVar', 'double', 'bool', 'int'][(entry >> (OFFSET_BITS + 3 * digit)) & 7],
  );
  const call = E.nativeCall<() => void>(entry & ((1 << OFFSET_BITS) - 1), types.shift() + '(' + types + ')', image);
  return (entry & TAKES_THIS ? call.bind(self || connect) : call) as Routine;
}

export const core = load(code.SIZE, code.fill);
export const pin = routine<(value: unknown, hook: number) => boolean>(core, code.pin);

/**
 * Locks or unlocks each image that is not so already. Defragmentation does not move a string that is locked.
 * @seldom
 */
function link(connected: boolean): void {
  const moveLock = E.nativeCall<(image: string) => void>(
    peek32(process.env.EXPTR + (connected ? LOCK : UNLOCK)),
    'void(JsVar)',
  );
  images.forEach((image) => {
    if (!peek32(E.getAddressOf(image, true) + KERNEL) !== connected) return;
    // One statement, so that an image is never locked twice, nor left unlocked while it is in use.
    poke32(E.getAddressOf(image, true) + KERNEL, (moveLock(image), connected ? E.getAddressOf(core, true) : 0));
  });
}

function connect(): void {
  if (!isOpen) fail('call boot first');
  hooks.forEach(pin);
  link(true);
  const listener = onConnect;
  onConnect = undefined;
  if (listener) listener();
}

/** Sets a hook. One that the machine code sets itself can be cleared with this. */
export function hold(hook: number, value?: unknown): void {
  if (value) hooks[hook] = value;
  else delete hooks[hook];
  if (isOpen) pin(value || undefined, hook);
}

export function held<Value>(hook: number): Value {
  return hooks[hook] as Value;
}

/** @seldom */
export function open(): void {
  isOpen = true;
  hold(GET_TIME, getTime);
  if (!routine<(...given: unknown[]) => boolean>(core, code.selfCheck)(connect, 1.5, '1')) {
    fail('this firmware calls machine code in another way: build with --portable');
  }
  connect();
}

/**
 * Lets go of every lock. The next use connects again, and calls `listener`. Without one, that throws instead.
 * @seldom
 */
export function disconnect(listener?: () => void): void {
  isOpen = !!(onConnect = listener);
  for (let hook = HOOK_COUNT; hook--;) pin(undefined, hook);
  // After a `shutdown` from a callback, the code is still running, and must not be moved yet.
  if (pin(undefined, 0)) setTimeout(() => isOpen || link(false), 0);
  else link(false);
}
