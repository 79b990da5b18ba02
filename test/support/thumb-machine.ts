import { Simulator } from 'rp2040js';
import { vi } from 'vitest';

const RAM = 0x2000_0000;
const STACK_TOP = RAM + 0x1000;
/** Espruino keeps this much stack free for a native call. */
const STACK_LIMIT = 512;
const RETURN_ADDRESS = RAM + 0x1000;
const HEAP = RAM + 0x2000;
const HEAP_HALF = 0x18000;
const LONGEST_CALL = 5e6;
/** The first of the firmware's exported functions. The only other that is used unlocks. */
const LOCK = 0;

interface FlatString {
  bytes: Uint8Array;
}

/**
 * Espruino's `E.nativeCall` and flat strings, over the CPU core of rp2040js. A string is at another address for each
 * call, as if memory were defragmented all the time, and a call that touches memory outside its strings and stack fails.
 */
export function installThumbMachine() {
  const { rp2040: chip } = new Simulator();
  const { core } = chip;
  const stats = { instructions: 0 };
  let allowed: [number, number][] = [];
  let target: FlatString | undefined;
  let calls = 0;
  const locked = new Set<FlatString>();

  for (const method of ['readUint8', 'readUint16', 'readUint32', 'writeUint8', 'writeUint16', 'writeUint32']) {
    const access = chip[method].bind(chip);
    const size = Number(/\d+/.exec(method)) / 8;
    chip[method] = (address, value) => {
      if (address % size || !allowed.some(([from, to]) => address >= from && address + size <= to)) {
        throw new Error(`${method} of 0x${address.toString(16)} at 0x${core.PC.toString(16)}`);
      }
      return access(address, value);
    };
  }

  /** The procedure call standard with soft floats: a double takes an even pair of words. */
  function wordsOf(types: string[], values: unknown[]): number[] {
    const words: number[] = [];
    types.forEach((type, index) => {
      if (type !== 'double') return void words.push(Number(values[index]) >>> 0);
      if (words.length % 2) words.push(0xdeadbeef);
      words.push(...new Uint32Array(Float64Array.of(values[index] as number).buffer));
    });
    return words;
  }

  function run(entry: number, words: number[]) {
    core.SP = STACK_TOP - 16;
    words.forEach((word, index) =>
      index < 4 ? (core.registers[index] = word) : chip.writeUint32(core.SP + (index - 4) * 4, word),
    );
    const saved = Array.from({ length: 8 }, (_, index) => (core.registers[4 + index] = 0xa5a50000 + index));
    core.LR = RETURN_ADDRESS | 1;
    core.PC = entry & ~1;
    for (let count = 0; core.PC !== RETURN_ADDRESS; count++, stats.instructions++) {
      if (count > LONGEST_CALL) throw new Error('the routine does not return');
      core.executeInstruction();
    }
    if (core.SP !== STACK_TOP - 16 || saved.some((value, index) => core.registers[4 + index] !== value)) {
      throw new Error("the routine changed its caller's registers");
    }
  }

  function nativeCall(offset: number, signature: string, code: FlatString) {
    if (!code) return (value) => void (value && (offset === LOCK ? locked.add(value) : locked.delete(value)));
    const [, returns, parameters] = /^(\w+)\((.*)\)$/.exec(signature)!;
    const types = parameters.split(',').filter(Boolean);
    return (...values: unknown[]) => {
      const placed: [FlatString, number][] = [[code, HEAP + 4 * (++calls % 997)]];
      if (target) placed.push([target, HEAP + HEAP_HALF]);
      target = undefined;
      allowed = [
        [STACK_TOP - STACK_LIMIT, STACK_TOP],
        ...placed.map(([{ bytes }, at]): [number, number] => [at, at + bytes.length]),
      ];
      for (const [{ bytes }, at] of placed) chip.sram.set(bytes, at - RAM);
      run(placed[0][1] + offset, wordsOf(types, values));
      for (const [{ bytes }, at] of placed) bytes.set(chip.sram.subarray(at - RAM, at - RAM + bytes.length));
      if (returns === 'double') return new Float64Array(core.registers.slice(0, 2).buffer)[0];
      return returns === 'int' ? core.registers[0] | 0 : undefined;
    };
  }

  const E = {
    nativeCall,
    toFlatString: (data: string | Uint8Array): FlatString => ({
      bytes: new Uint8Array(typeof data === 'string' ? Buffer.from(data, 'latin1') : data),
    }),
    getAddressOf(value: FlatString): number {
      target = value;
      return HEAP + HEAP_HALF;
    },
  };
  vi.stubGlobal('E', E);
  vi.stubGlobal('peek32', (address) => Number(address));
  vi.stubEnv('EXPTR', '');
  return { E, stats, locked };
}
