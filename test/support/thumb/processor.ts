import { Blocks, type StackMeter } from './blocks.ts';
import { type Core, createCore } from './core.ts';
import { FlatString, type Memory } from './memory.ts';

/** A function of the firmware's. It reads its arguments by their number, and returns one word, two or none. */
export type FirmwareFunction = (word: (index: number) => number) => number | number[] | void;

/** Addresses below this are the firmware's. Its functions are four bytes apart, after the one that routines return to. */
const FIRMWARE_END = 0x1000;
const RETURN_ADDRESS = 0x100;
const STACK_BYTES = 0x3000;
/** Espruino makes sure of this much stack before a call. */
const STACK_PER_CALL = 512;
/** In blocks of instructions. */
const LONGEST_CALL = 2e7;
const RUBBISH = 0xdeadbeef | 0;
const [SP, LR, PC] = [13, 14, 15];

/** Runs routines by ARM's procedure call standard, and holds them to it. A routine may be entered while another waits. */
export class Processor {
  /** The most stack that one call has used, in bytes. */
  deepestStack = 0;
  private readonly core: Core;
  /** The core's registers, as signed numbers. */
  private readonly registers: Int32Array;
  /** The registers of each call that is waiting for another. They are kept for the next call at that depth. */
  private readonly saved: Int32Array[] = [];
  private depth = 0;
  private readonly blocks = new WeakMap<FlatString, Blocks>();
  private readonly memory: Memory;
  private readonly firmware: FirmwareFunction[];
  readonly stack = new FlatString(new Uint8Array(STACK_BYTES).fill(0xa5));

  constructor(memory: Memory, firmware: FirmwareFunction[]) {
    this.core = createCore(memory);
    this.registers = new Int32Array(this.core.registers.buffer);
    this.core.SP = (memory.addressOf(this.stack) + STACK_BYTES) & ~7;
    this.memory = memory;
    this.firmware = firmware;
  }

  static addressOfFunction(index: number): number {
    return RETURN_ADDRESS + 4 * (index + 1) + 1;
  }

  /** Returns the two registers that can hold a result. */
  call(entry: number, words: number[]): [number, number] {
    const { registers } = this;
    const outer = (this.saved[this.depth++] ??= new Int32Array(registers.length));
    outer.set(registers);
    const top = (registers[SP] = (registers[SP] - 4 * words.length) & ~7);
    for (let index = 0; index < SP; index++) registers[index] = RUBBISH + index;
    words.forEach((word, index) =>
      index < 4 ? (registers[index] = word) : this.memory.writeUint32(top + (index - 4) * 4, word),
    );
    if (!(entry & 1)) throw new Error('a routine that is not Thumb code');
    registers[LR] = RETURN_ADDRESS | 1;
    registers[PC] = entry & ~1;
    this.run(top);
    for (let index = 4; index <= 11; index++) {
      if (registers[index] !== RUBBISH + index) throw new Error(`the routine changed r${index}`);
    }
    if (registers[SP] !== top) throw new Error('the routine changed the stack pointer');
    const result: [number, number] = [registers[0] >>> 0, registers[1] >>> 0];
    registers.set(outer);
    this.depth--;
    return result;
  }

  private run(top: number): void {
    const { core, memory, registers } = this;
    const meter: StackMeter = { lowest: top };
    let blocks: Blocks | undefined;
    for (let count = 0, address; (address = registers[PC] & ~1) !== RETURN_ADDRESS; count++) {
      if (count > LONGEST_CALL) throw new Error('the routine does not return');
      if (address >= 0 && address < FIRMWARE_END) {
        this.callFirmware();
        continue;
      }
      const string = memory.stringAt(address, 2);
      if (blocks?.string !== string) blocks = this.blocksOf(string);
      const block = blocks.at(address - string.address);
      if (block) block(address, registers, core, memory, meter);
      else core.executeInstruction();
      if (registers[SP] < meter.lowest) meter.lowest = registers[SP];
    }
    const { lowest } = meter;
    this.deepestStack = Math.max(this.deepestStack, top - lowest);
    if (top - lowest > STACK_PER_CALL) throw new Error(`the routine took ${top - lowest} bytes of stack`);
  }

  private blocksOf(string: FlatString): Blocks {
    let blocks = this.blocks.get(string);
    if (!blocks) this.blocks.set(string, (blocks = new Blocks(string)));
    return blocks;
  }

  private readonly argument = (index: number): number =>
    index < 4 ? this.core.registers[index] : this.memory.readUint32(this.core.SP + (index - 4) * 4);

  /** Spoils every register that a function is free to. */
  private callFirmware(): void {
    const { registers } = this;
    const target = this.firmware[((registers[PC] & ~1) - RETURN_ADDRESS) / 4 - 1];
    if (!target) throw new Error(`a jump to 0x${registers[PC].toString(16)}`);
    if (registers[SP] % 8) throw new Error('a call with a stack that is not aligned to eight bytes');
    const result = target(this.argument) ?? RUBBISH;
    registers[PC] = registers[LR] & ~1;
    registers[0] = registers[1] = registers[2] = registers[3] = registers[12] = registers[LR] = RUBBISH;
    if (typeof result === 'number') registers[0] = result;
    else registers.set(result as number[]);
  }
}
