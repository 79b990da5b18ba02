import type { RP2040 } from 'rp2040js';
import { ERASED } from './images.ts';

const FUNCTION_TABLE_POINTER = 0x14;
const BREAKPOINT = 0xbe00;

/**
 * Stands in for the flash chip, which rp2040js lacks. Firmware reaches the chip through routines in the boot ROM, so
 * each of those becomes a breakpoint. Returns the handler, which says whether a breakpoint was one of them.
 */
export function attachFlashChip(mcu: RP2040): () => boolean {
  const { core } = mcu;
  const rom = new Uint16Array(mcu.bootrom.buffer);
  const replacements = new Map<number, () => void>();
  const routines = flashRoutines(mcu);
  for (const [code, address] of romFunctions(rom)) {
    if (!routines[code]) continue;
    rom[address / 2] = BREAKPOINT;
    replacements.set(address, routines[code]);
  }
  return () => {
    const replacement = replacements.get(core.PC - 2);
    if (!replacement) return false;
    replacement();
    core.PC = core.LR & ~1;
    return true;
  };
}

/** By their two-letter codes in the ROM's table. */
function flashRoutines(mcu: RP2040): Record<string, () => void> {
  const { registers } = mcu.core;
  const switchBusMode = (): void => undefined;
  const eraseRange = (): void => void mcu.flash.fill(ERASED, registers[0], registers[0] + registers[1]);
  const programRange = (): void => {
    const [offset, source, count] = registers;
    // Programming can only clear bits, and Espruino's Storage relies on that.
    for (let index = 0; index < count; index++) mcu.flash[offset + index] &= mcu.readUint8(source + index);
  };
  return { IF: switchBusMode, EX: switchBusMode, FC: switchBusMode, RE: eraseRange, RP: programRange };
}

function* romFunctions(rom: Uint16Array): Generator<[code: string, address: number]> {
  for (let entry = rom[FUNCTION_TABLE_POINTER / 2] / 2; rom[entry]; entry += 2) {
    yield [String.fromCharCode(rom[entry] & 0xff, rom[entry] >> 8), rom[entry + 1] & ~1];
  }
}
