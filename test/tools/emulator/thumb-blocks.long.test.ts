import { expect, test } from 'vitest';
import { Blocks } from '../../support/thumb/blocks.ts';
import { createCore } from '../../support/thumb/core.ts';
import { FlatString, Memory } from '../../support/thumb/memory.ts';
import { EDGE_VALUES, seededWords } from './operands.ts';

const DATA_BYTES = 2048;
/** It has no translation, so it ends the block. */
const UNDEFINED = 0xde00;
const TRIALS = 12;

/** A processor with one instruction, which lies at either alignment, and some data. */
function createMachine(data: Uint8Array) {
  const memory = new Memory();
  const core = createCore(memory);
  const ram = new FlatString(data);
  const ramAddress = memory.addressOf(ram);
  const ramBytes = new Uint8Array(ram.view.buffer);
  return {
    memory,
    core,
    ramAddress,
    ramBytes,
    load(halfwords: number[]): FlatString {
      memory.defragment((string) => string === ram);
      const code = new FlatString(data);
      halfwords.forEach((halfword, index) => code.view.setUint16(2 * index, halfword, true));
      memory.addressOf(code);
      return code;
    },
    outcome(step: () => void): string {
      try {
        step();
      } catch (error) {
        return String(error);
      }
      return `${core.registers.join()} flags ${core.APSR >>> 28}`;
    },
  };
}

test('every opcode that is translated has the same effect as in rp2040js, and the same faults', () => {
  const word = seededWords(1);
  const data = Uint8Array.from({ length: DATA_BYTES }, word);
  const [reference, subject] = [createMachine(data), createMachine(data)];
  const registers = new Int32Array(subject.core.registers.buffer);
  const operand = (): number =>
    [word(), EDGE_VALUES[word() % EDGE_VALUES.length], 4 * (word() % 64), subject.ramAddress + 4 * (word() % 64)][
      word() % 4
    ];
  let withoutFault = 0;
  for (let opcode = 0; opcode < 0x10000; opcode++) {
    const offset = word() & 2;
    const second = opcode >> 11 === 0b11110 ? 0xf800 | (word() & 0x7ff) : UNDEFINED;
    const halfwords = [...(offset ? [UNDEFINED] : []), opcode, second, UNDEFINED];
    reference.load(halfwords);
    const code = subject.load(halfwords);
    const block = new Blocks(code).at(offset);
    for (let trial = 0; block && trial < TRIALS; trial++) {
      const values = Array.from({ length: 15 }, operand);
      const state = { SP: subject.ramAddress + 512, PC: code.address + offset, APSR: word() & 0xf0000000 };
      for (const { core } of [reference, subject]) {
        core.registers.set(values);
        Object.assign(core, state);
      }
      const meter = { lowest: state.SP };
      const expected = reference.outcome(() => reference.core.executeInstruction());
      const actual = subject.outcome(() => block(state.PC, registers, subject.core, subject.memory, meter));
      const isSame =
        actual === expected &&
        Buffer.compare(subject.ramBytes, reference.ramBytes) === 0 &&
        meter.lowest === Math.min(state.SP, reference.core.SP);
      if (!isSame) expect.fail(`opcode ${opcode.toString(16)}:\n${actual}\n${expected}`);
      if (!actual.startsWith('Error')) withoutFault++;
    }
  }
  expect(withoutFault).toBeGreaterThan(400_000);
});

test('code that has been translated cannot be changed', () => {
  const { memory, load } = createMachine(new Uint8Array(8));
  const code = load([0x2001, UNDEFINED]);
  new Blocks(code).at(0);
  expect(() => memory.writeUint8(code.address + 1, 0)).toThrow('a write to code');
  memory.writeUint32(code.address + 4, 7);
  expect(memory.readUint32(code.address + 4)).toBe(7);
});
