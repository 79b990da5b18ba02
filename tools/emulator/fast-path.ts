import type { RP2040 } from 'rp2040js';

const SP = 13;
const LR = 14;
const PC = 15;
const RAM_ADDRESS = 0x2000_0000;
const RAM_BYTES = 264 * 1024;
const FLASH_ADDRESS = 0x1000_0000;
const FLASH_BYTES = 16 * 1024 * 1024;
const ROM_BYTES = 16 * 1024;
/** `blx lr`, in which rp2040js writes the register before it reads it. */
const CALL_THROUGH_LR = 0x47f0;
/** In place of a cycle count: nothing was changed, and rp2040js has to run this instruction. */
const DECLINED = 0;

/** What a load or store moves. The values are those of the opcode field in the register-offset forms. */
const STORE_WORD = 0;
const STORE_HALF = 1;
const STORE_BYTE = 2;
const LOAD_SIGNED_BYTE = 3;
const LOAD_WORD = 4;
const LOAD_HALF = 5;
const LOAD_BYTE = 6;

/**
 * Runs the Thumb instructions that touch only registers and memory, and leaves the rest to rp2040js, whose decoder
 * tries some eighty patterns in turn. None of these can raise an interrupt or read the time, so the clock needs one
 * update for a whole run of them. Results and cycle counts are those of rp2040js, and a test holds them to that.
 */
export class FastPath {
  private readonly core: RP2040['core'];
  private readonly registers: Int32Array;
  private readonly ram: DataView;
  private readonly flash: DataView;
  private readonly rom: DataView;
  private readonly flashCode: Uint16Array;
  /** The address after the instruction that is running. */
  private next = 0;
  /** The last result, which gives the N and Z flags. */
  private result = 0;
  private carry = 0;
  /** The V flag is the sign bit of this. */
  private overflow = 0;

  constructor(mcu: RP2040) {
    this.core = mcu.core;
    this.registers = new Int32Array(mcu.core.registers.buffer);
    this.ram = mcu.sramView;
    this.flash = mcu.flashView;
    this.rom = new DataView(mcu.bootrom.buffer);
    this.flashCode = mcu.flash16;
  }

  /** Starts instructions while fewer than `budget` cycles are spent, up to one that it declines. Returns the cycles. */
  run(budget: number): number {
    const { core } = this;
    // One result cannot stand for both N and Z, which only a write to the status register sets together.
    if (core.interruptsUpdated || (core.N && core.Z)) return 0;
    this.result = core.N ? -1 : core.Z ? 0 : 1;
    this.carry = core.C ? 1 : 0;
    this.overflow = core.V ? -1 : 0;
    const spent = this.runInstructions(budget);
    core.N = this.result < 0;
    core.Z = this.result === 0;
    core.C = this.carry !== 0;
    core.V = this.overflow < 0;
    core.cycles += spent;
    return spent;
  }

  private runInstructions(budget: number): number {
    const { registers } = this;
    let address = registers[PC] & ~1;
    let spent = 0;
    while (spent < budget) {
      const opcode = this.fetch(address);
      this.next = (address + 2) | 0;
      // The switch stays in the loop, which saves a call for each instruction.
      const low = opcode & 7;
      const middle = (opcode >> 3) & 7;
      const high = (opcode >> 8) & 7;
      const immediate5 = (opcode >> 6) & 31;
      const immediate8 = opcode & 255;
      let cycles = 1;
      switch (opcode >> 11) {
        case 0:
          registers[low] = this.shiftLeft(registers[middle], immediate5);
          break;
        case 1:
          registers[low] = this.shiftRight(registers[middle], immediate5 || 32);
          break;
        case 2:
          registers[low] = this.shiftRightSigned(registers[middle], immediate5 || 32);
          break;
        case 3:
          registers[low] = this.addOrSubtract(opcode);
          break;
        case 4:
          registers[high] = this.result = immediate8;
          break;
        case 5:
          this.add(registers[high], ~immediate8, 1);
          break;
        case 6:
          registers[high] = this.add(registers[high], immediate8, 0);
          break;
        case 7:
          registers[high] = this.add(registers[high], ~immediate8, 1);
          break;
        case 8:
          cycles = opcode & 0x400 ? this.highRegisterOperation(opcode) : this.arithmetic(opcode);
          break;
        case 9:
          cycles = this.transfer(LOAD_WORD, high, ((address + 4) & ~3) + immediate8 * 4);
          break;
        case 10:
        case 11:
          cycles = this.transfer((opcode >> 9) & 7, low, (registers[middle] + registers[immediate5 & 7]) | 0);
          break;
        case 12:
          cycles = this.transfer(STORE_WORD, low, (registers[middle] + immediate5 * 4) | 0);
          break;
        case 13:
          cycles = this.transfer(LOAD_WORD, low, (registers[middle] + immediate5 * 4) | 0);
          break;
        case 14:
          cycles = this.transfer(STORE_BYTE, low, (registers[middle] + immediate5) | 0);
          break;
        case 15:
          cycles = this.transfer(LOAD_BYTE, low, (registers[middle] + immediate5) | 0);
          break;
        case 16:
          cycles = this.transfer(STORE_HALF, low, (registers[middle] + immediate5 * 2) | 0);
          break;
        case 17:
          cycles = this.transfer(LOAD_HALF, low, (registers[middle] + immediate5 * 2) | 0);
          break;
        case 18:
          cycles = this.transfer(STORE_WORD, high, (registers[SP] + immediate8 * 4) | 0);
          break;
        case 19:
          cycles = this.transfer(LOAD_WORD, high, (registers[SP] + immediate8 * 4) | 0);
          break;
        case 20:
          registers[high] = ((address + 4) & ~3) + immediate8 * 4;
          break;
        case 21:
          registers[high] = registers[SP] + immediate8 * 4;
          break;
        case 22:
        case 23:
          cycles = this.stackOrExtend(opcode);
          break;
        case 24:
        case 25:
          cycles = this.transferMany(opcode);
          break;
        case 26:
        case 27:
          cycles = this.branchIf(opcode);
          break;
        case 28:
          cycles = this.jump(address + 4 + ((opcode << 21) >> 20));
          break;
        case 30:
          cycles = this.call(opcode, this.fetch(address + 2));
          break;
        default:
          cycles = DECLINED;
      }
      if (cycles === DECLINED) break;
      spent += cycles;
      address = this.next;
    }
    registers[PC] = address;
    return spent;
  }

  /** Gives -1, which is no instruction, outside memory. */
  private fetch(address: number): number {
    if (address >>> 24 === FLASH_ADDRESS >>> 24) return this.flashCode[(address & (FLASH_BYTES - 1)) >> 1];
    if (inRam(address, 2)) return this.ram.getUint16(address - RAM_ADDRESS, true);
    return address >= 0 && address < ROM_BYTES ? this.rom.getUint16(address, true) : -1;
  }

  /** Subtraction is the addition of the complement, with a carry of 1. */
  private add(left: number, right: number, carry: number): number {
    const sum = (left + right + carry) | 0;
    this.carry = ((left & right) | ((left | right) & ~sum)) >>> 31;
    this.overflow = (left ^ sum) & (right ^ sum);
    return (this.result = sum);
  }

  private addOrSubtract(opcode: number): number {
    const field = (opcode >> 6) & 7;
    const operand = opcode & 0x400 ? field : this.registers[field];
    const subtracts = (opcode >> 9) & 1;
    return this.add(this.registers[(opcode >> 3) & 7], operand ^ -subtracts, subtracts);
  }

  private shiftLeft(value: number, count: number): number {
    if (count > 0) this.carry = count > 32 ? 0 : (value >>> (32 - count)) & 1;
    return (this.result = count < 32 ? value << count : 0);
  }

  private shiftRight(value: number, count: number): number {
    if (count > 0) this.carry = count > 32 ? 0 : (value >>> (count - 1)) & 1;
    return (this.result = count < 32 ? (value >>> count) | 0 : 0);
  }

  private shiftRightSigned(value: number, count: number): number {
    if (count > 0) this.carry = (value >> Math.min(count - 1, 31)) & 1;
    return (this.result = value >> Math.min(count, 31));
  }

  private arithmetic(opcode: number): number {
    const { registers } = this;
    const target = opcode & 7;
    const left = registers[target];
    const right = registers[(opcode >> 3) & 7];
    switch ((opcode >> 6) & 15) {
      case 0:
        registers[target] = this.result = left & right;
        break;
      case 1:
        registers[target] = this.result = left ^ right;
        break;
      case 2:
        registers[target] = this.shiftLeft(left, right & 255);
        break;
      case 3:
        registers[target] = this.shiftRight(left, right & 255);
        break;
      case 4:
        registers[target] = this.shiftRightSigned(left, right & 255);
        break;
      case 5:
        registers[target] = this.add(left, right, this.carry);
        break;
      case 6:
        registers[target] = this.add(left, ~right, this.carry);
        break;
      case 8:
        this.result = left & right;
        break;
      case 9:
        registers[target] = this.add(0, ~right, 1);
        break;
      case 10:
        this.add(left, ~right, 1);
        break;
      case 11:
        this.add(left, right, 0);
        break;
      case 12:
        registers[target] = this.result = left | right;
        break;
      case 13:
        registers[target] = this.result = Math.imul(left, right);
        break;
      case 14:
        registers[target] = this.result = left & ~right;
        break;
      case 15:
        registers[target] = this.result = ~right;
        break;
      default:
        return DECLINED;
    }
    return 1;
  }

  private highRegisterOperation(opcode: number): number {
    const { registers } = this;
    const operation = (opcode >> 8) & 3;
    const source = (opcode >> 3) & 15;
    const target = ((opcode >> 4) & 8) | (opcode & 7);
    if (source === PC) return DECLINED;
    const value = registers[source];
    if (operation === 3) return this.branchToRegister(opcode, value);
    if (target === PC || target === SP) return DECLINED;
    if (operation === 0) registers[target] += value;
    else if (operation === 1) this.add(registers[target], ~value, 1);
    else registers[target] = value;
    return 1;
  }

  private branchToRegister(opcode: number, destination: number): number {
    if (opcode & 7 || isExceptionReturn(destination) || opcode === CALL_THROUGH_LR) return DECLINED;
    if (opcode & 0x80) this.registers[LR] = this.next | 1;
    return this.jump(destination);
  }

  private jump(destination: number): number {
    this.next = destination & ~1;
    return 2;
  }

  private branchIf(opcode: number): number {
    const condition = (opcode >> 8) & 15;
    if (condition >= 14) return DECLINED;
    const isNegated = (condition & 1) === 1;
    return this.holds(condition >> 1) === isNegated ? 1 : this.jump(this.next + 2 + ((opcode << 24) >> 23));
  }

  private holds(test: number): boolean {
    switch (test) {
      case 0:
        return this.result === 0;
      case 1:
        return this.carry !== 0;
      case 2:
        return this.result < 0;
      case 3:
        return this.overflow < 0;
      case 4:
        return this.carry !== 0 && this.result !== 0;
      case 5:
        return (this.result ^ this.overflow) >= 0;
      default:
        return (this.result ^ this.overflow) >= 0 && this.result !== 0;
    }
  }

  private call(first: number, second: number): number {
    // With both J bits set, which covers 4 MB either way, the offset is a plain signed number.
    if (second >> 11 !== 31) return DECLINED;
    const returnAddress = this.next + 2;
    this.registers[LR] = returnAddress | 1;
    return 1 + this.jump(returnAddress + (((first << 21) >> 9) | ((second & 0x7ff) << 1)));
  }

  private transfer(kind: number, register: number, address: number): number {
    if (address & alignmentMask(kind)) return DECLINED;
    if (inRam(address, 1)) return this.access(this.ram, kind, register, address - RAM_ADDRESS);
    if (kind <= STORE_BYTE) return DECLINED;
    if (address >>> 24 === FLASH_ADDRESS >>> 24)
      return this.access(this.flash, kind, register, address - FLASH_ADDRESS);
    return address >= 0 && address < ROM_BYTES ? this.access(this.rom, kind, register, address) : DECLINED;
  }

  private access(memory: DataView, kind: number, register: number, offset: number): number {
    const { registers } = this;
    switch (kind) {
      case STORE_WORD:
        memory.setInt32(offset, registers[register], true);
        break;
      case STORE_HALF:
        memory.setInt16(offset, registers[register], true);
        break;
      case STORE_BYTE:
        memory.setInt8(offset, registers[register]);
        break;
      case LOAD_SIGNED_BYTE:
        registers[register] = memory.getInt8(offset);
        break;
      case LOAD_WORD:
        registers[register] = memory.getInt32(offset, true);
        break;
      case LOAD_HALF:
        registers[register] = memory.getUint16(offset, true);
        break;
      case LOAD_BYTE:
        registers[register] = memory.getUint8(offset);
        break;
      default:
        registers[register] = memory.getInt16(offset, true);
    }
    return 2;
  }

  private stackOrExtend(opcode: number): number {
    switch ((opcode >> 8) & 15) {
      case 0:
        this.registers[SP] += (opcode & 0x80 ? -4 : 4) * (opcode & 127);
        return 1;
      case 2:
        this.registers[opcode & 7] = extend((opcode >> 6) & 3, this.registers[(opcode >> 3) & 7]);
        return 1;
      case 4:
      case 5:
        return this.push(opcode);
      case 12:
      case 13:
        return this.pop(opcode);
      default:
        return DECLINED;
    }
  }

  private push(opcode: number): number {
    const count = BIT_COUNTS[opcode & 255];
    const bytes = BIT_COUNTS[opcode & 511] * 4;
    const bottom = (this.registers[SP] - bytes) | 0;
    if (!inRam(bottom, bytes)) return DECLINED;
    this.storeList(opcode & 255, bottom);
    if (opcode & 256) this.ram.setInt32(bottom + count * 4 - RAM_ADDRESS, this.registers[LR], true);
    this.registers[SP] = bottom;
    return 1 + count;
  }

  private pop(opcode: number): number {
    const count = BIT_COUNTS[opcode & 255];
    const bytes = BIT_COUNTS[opcode & 511] * 4;
    const bottom = this.registers[SP];
    if (!inRam(bottom, bytes)) return DECLINED;
    const destination = opcode & 256 ? this.ram.getInt32(bottom + count * 4 - RAM_ADDRESS, true) : 0;
    if (isExceptionReturn(destination)) return DECLINED;
    this.loadList(opcode & 255, bottom);
    this.registers[SP] = bottom + bytes;
    return 1 + count + (opcode & 256 ? this.jump(destination) : 0);
  }

  private transferMany(opcode: number): number {
    const base = (opcode >> 8) & 7;
    const list = opcode & 255;
    const address = this.registers[base];
    const count = BIT_COUNTS[list];
    if (address & 3 || !inRam(address, count * 4)) return DECLINED;
    if (opcode & 0x800) this.loadList(list, address);
    else this.storeList(list, address);
    if (!(list & (1 << base))) this.registers[base] = address + count * 4;
    return 1 + count;
  }

  private storeList(list: number, address: number): void {
    for (let rest = list, offset = address - RAM_ADDRESS; rest !== 0; rest &= rest - 1, offset += 4) {
      this.ram.setInt32(offset, this.registers[lowestBit(rest)], true);
    }
  }

  private loadList(list: number, address: number): void {
    for (let rest = list, offset = address - RAM_ADDRESS; rest !== 0; rest &= rest - 1, offset += 4) {
      this.registers[lowestBit(rest)] = this.ram.getInt32(offset, true);
    }
  }
}

const BIT_COUNTS = Uint8Array.from({ length: 512 }, (_, bits) => bits.toString(2).replaceAll('0', '').length);

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

function inRam(address: number, bytes: number): boolean {
  return address >= RAM_ADDRESS && address <= RAM_ADDRESS + RAM_BYTES - bytes;
}

function isExceptionReturn(destination: number): boolean {
  return destination >>> 28 === 15;
}

function alignmentMask(kind: number): number {
  if (kind === LOAD_WORD || kind === STORE_WORD) return 3;
  return kind === LOAD_BYTE || kind === STORE_BYTE || kind === LOAD_SIGNED_BYTE ? 0 : 1;
}

function extend(variant: number, value: number): number {
  if (variant === 0) return (value << 16) >> 16;
  if (variant === 1) return (value << 24) >> 24;
  return variant === 2 ? value & 0xffff : value & 0xff;
}
