import type { Espruino } from '../globals.ts';

declare const E: Espruino['E'];
declare const peek32: Espruino['peek32'];
declare const process: Espruino['process'];

// Offsets in the firmware's table of exported functions. Both ignore `undefined`.
const LOCK = 0;
const UNLOCK = 4;

/** Lets go of one flat string, and holds another. Defragmentation does not move a string that is held. */
export function moveLock(from: string | undefined, to: string | undefined): void {
  E.nativeCall<(value: unknown) => void>(peek32(process.env.EXPTR + UNLOCK), 'void(JsVar)')(from);
  E.nativeCall<(value: unknown) => void>(peek32(process.env.EXPTR + LOCK), 'void(JsVar)')(to);
}
