/** Breaks execution off from a hardware interrupt, as an STM32 does for Ctrl-C, so it can strike between any two instructions. */
const EXECUTING = 1;
const IN_LOOP = 512;
/** The place of `jspGetNamedVariable` among the firmware's exports. It reads the interpreter's flags. */
const NAMED_VARIABLE = 14 * 4;
/** Thumb code that sets the flag 16, "interrupted", in the byte whose address follows it. */
const SET_FLAG = [0x4802, 0x7801, 0x2210, 0x4311, 0x7001, 0x4770];

function flagsOutsideLoop(address: number): number {
  return peek16(address);
}

function flagsInsideLoop(address: number): number {
  let flags = -1;
  while (flags < 0) flags = peek16(address);
  return flags;
}

/** Tries the words near each address in RAM that the function holds, for the one that tells a loop from other code. */
function findFlags(): number {
  const code = peek32(process.env.EXPTR + NAMED_VARIABLE) & ~3;
  for (let at = code; at < code + 200; at += 4) {
    const structure = peek32(at);
    for (let address = structure; structure >> 16 === 0x2000 && address < structure + 48; address += 2) {
      if (flagsOutsideLoop(address) === EXECUTING && flagsInsideLoop(address) === EXECUTING + IN_LOOP) return address;
    }
  }
  throw new Error("cannot find the interpreter's flags");
}

/** Returns a function that strikes after so many milliseconds. */
export function createStriker(): (millis: number) => void {
  const words = new Uint16Array(32);
  const flags = findFlags();
  words.set(SET_FLAG.concat([flags & 0xffff, flags >>> 16]));
  return (time) => require('timer').add({ type: 'EXEC', ptr: E.getAddressOf(words, true) + 1, time });
}
