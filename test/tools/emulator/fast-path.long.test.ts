import { RP2040 } from 'rp2040js';
import { expect, test } from 'vitest';
import { FastPath } from '../../../tools/emulator/fast-path.ts';
import { EDGE_VALUES, seededWords } from './operands.ts';

const RAM = 0x2000_0000;
const FLASH = 0x1000_0000;
const WINDOW = 2048;

function createMcu(): RP2040 {
  const mcu = new RP2040();
  const word = seededWords(7);
  for (const memory of [mcu.sram, mcu.flash, new Uint8Array(mcu.bootrom.buffer)]) {
    memory.set(Uint8Array.from({ length: WINDOW }, word));
  }
  return mcu;
}

/** A mix of awkward numbers and of addresses, so that loads and stores mostly land in memory. */
function registerValue(word: () => number): number {
  const offset = (word() % 512) & (word() % 4 ? ~3 : ~0);
  const choices = [
    word(),
    EDGE_VALUES[word() % EDGE_VALUES.length],
    RAM + offset,
    RAM + offset,
    FLASH + offset,
    offset,
  ];
  return choices[word() % choices.length];
}

function stateOf({ core }: RP2040): string {
  return `${core.registers.join()} flags ${core.APSR >>> 28} cycles ${core.cycles}`;
}

test('every opcode has the same effect and cost as in rp2040js, or is declined untouched', () => {
  const [reference, subject] = [createMcu(), createMcu()];
  const fastPath = new FastPath(subject);
  const word = seededWords(1);
  let accepted = 0;
  for (let trial = 0; trial < 12 * 0x10000; trial++) {
    const registers = Array.from({ length: 15 }, () => registerValue(word));
    const [flags, secondHalf] = [word() & 0xf0000000, word() & 0xffff];
    for (const mcu of [reference, subject]) {
      mcu.core.registers.set(registers);
      Object.assign(mcu.core, { SP: RAM + 512, PC: FLASH + 256 + (trial >> 16) * 2, APSR: flags, cycles: 0 });
      mcu.flash16.set([trial & 0xffff, secondHalf], (mcu.core.PC - FLASH) / 2);
    }
    if (fastPath.run(1) > 0) {
      accepted++;
      reference.core.executeInstruction();
    }
    const isSame =
      stateOf(subject) === stateOf(reference) &&
      Buffer.compare(subject.sram.subarray(0, WINDOW), reference.sram.subarray(0, WINDOW)) === 0;
    if (!isSame) expect.fail(`opcode ${(trial & 0xffff).toString(16)}:\n${stateOf(subject)}\n${stateOf(reference)}`);
  }
  expect(accepted).toBeGreaterThan(300_000);
});
