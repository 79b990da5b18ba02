import { RP2040 } from 'rp2040js';
import { FlatString, type Memory } from './memory.ts';

/** A function of the firmware's. It reads its arguments by their number, and returns one word, two or none. */
export type FirmwareFunction = (word: (index: number) => number) => number | number[] | void;

/** Addresses below this are the firmware's. Its functions are four bytes apart, after the one that routines return to. */
const FIRMWARE_END = 0x1000;
const RETURN_ADDRESS = 0x100;
const STACK_BYTES = 0x3000;
/** Espruino makes sure of this much stack before a call. */
const STACK_PER_CALL = 512;
const LONGEST_CALL = 2e7;
const RUBBISH = 0xdeadbeef;
const [SP, LR, PC] = [13, 14, 15];

const Core = new RP2040().core.constructor as new (bus: unknown) => RP2040['core'];

/** Runs routines by ARM's procedure call standard, and holds them to it. A routine may be entered while another waits. */
export class Processor {
  /** The most stack that one call has used, in bytes. */
  deepestStack = 0;
  private readonly core: RP2040['core'];
  private readonly memory: Memory;
  private readonly firmware: FirmwareFunction[];
  readonly stack = new FlatString(new Uint8Array(STACK_BYTES).fill(0xa5));

  constructor(memory: Memory, firmware: FirmwareFunction[]) {
    const undefinedInstruction = () => {
      throw new Error('an undefined instruction');
    };
    this.core = new Core({ ...memory, onBreak: undefinedInstruction, logger: { warn: undefinedInstruction } });
    this.core.SP = (memory.addressOf(this.stack) + STACK_BYTES) & ~7;
    this.memory = memory;
    this.firmware = firmware;
  }

  static addressOfFunction(index: number): number {
    return RETURN_ADDRESS + 4 * (index + 1) + 1;
  }

  /** Returns the two registers that can hold a result. */
  call(entry: number, words: number[]): [number, number] {
    const { registers } = this.core;
    const outer = registers.slice();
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
    const result: [number, number] = [registers[0], registers[1]];
    registers.set(outer);
    return result;
  }

  private run(top: number): void {
    const { core } = this;
    const { registers } = core;
    let lowest = top;
    for (let count = 0; (registers[PC] & ~1) !== RETURN_ADDRESS; count++) {
      if (count > LONGEST_CALL) throw new Error('the routine does not return');
      if (registers[PC] < FIRMWARE_END) this.callFirmware();
      else core.executeInstruction();
      if (registers[SP] < lowest) lowest = registers[SP];
    }
    this.deepestStack = Math.max(this.deepestStack, top - lowest);
    if (top - lowest > STACK_PER_CALL) throw new Error(`the routine took ${top - lowest} bytes of stack`);
  }

  private readonly argument = (index: number): number =>
    index < 4 ? this.core.registers[index] : this.memory.readUint32(this.core.SP + (index - 4) * 4);

  /** Spoils every register that a function is free to. */
  private callFirmware(): void {
    const { registers } = this.core;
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
