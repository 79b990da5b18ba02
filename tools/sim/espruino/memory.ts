/** `peek`, `poke` and `E.getAddressOf`, over plain memory that begins as zeros. */
import { types } from 'node:util';
import { bytesOf, valuesOf } from './bytes.ts';
import type { Globals, Machine } from './machine.ts';

/** Where RAM begins on an ARM chip. */
const RAM = 0x2000_0000;
const WIDTHS = [8, 16, 32];

export class Memory {
  private readonly machine: Machine;
  private readonly looseBytes = new Map<number, number>();
  /** The buffers and strings whose addresses the program has asked for. */
  private readonly regions = new Map<unknown, { start: number; bytes: Uint8Array }>();
  private nextFree = RAM;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  globals(): Globals {
    return Object.fromEntries(
      WIDTHS.flatMap((bits): [string, unknown][] => [
        [`peek${bits}`, (address: number, count?: number) => this.peek(address, bits / 8, count)],
        [`poke${bits}`, (address: number, data: unknown) => this.poke(address, bits / 8, data)],
      ]),
    );
  }

  /** It is 0 for a value that is no run of bytes. */
  addressOf(value: unknown): number {
    if (ArrayBuffer.isView(value)) return this.addressOf(value.buffer) + value.byteOffset;
    if (!types.isArrayBuffer(value) && typeof value !== 'string') return 0;
    if (!this.regions.has(value)) {
      const bytes = typeof value === 'string' ? Uint8Array.from(bytesOf(value)) : new Uint8Array(value);
      this.regions.set(value, { start: this.nextFree, bytes });
      this.nextFree += Math.ceil(bytes.length / 4) * 4;
    }
    return this.regions.get(value)!.start;
  }

  private peek(address: number, size: number, count?: number): number | ArrayLike<number> {
    // A loop may be waiting for a register, so this lets time pass as a read of the clock does.
    this.machine.hardware.board.read(true);
    const bytes = Uint8Array.from({ length: size * (count ?? 1) }, (_, index) => this.byteAt(address + index));
    const { global } = this.machine.realm;
    const Words = size === 1 ? global.Uint8Array : size === 2 ? global.Uint16Array : global.Uint32Array;
    const words = new Words(bytes.buffer);
    return count === undefined ? words[0] : words;
  }

  private poke(address: number, size: number, data: unknown): void {
    valuesOf(data).forEach((word, index) => {
      for (let byte = 0; byte < size; byte++) this.setByte(address + index * size + byte, (word >> (8 * byte)) & 0xff);
    });
  }

  private byteAt(address: number): number {
    const region = this.regionAt(address);
    return region ? region.bytes[address - region.start] : (this.looseBytes.get(address) ?? 0);
  }

  private setByte(address: number, value: number): void {
    const region = this.regionAt(address);
    if (region) region.bytes[address - region.start] = value;
    else this.looseBytes.set(address, value);
  }

  private regionAt(address: number): { start: number; bytes: Uint8Array } | undefined {
    const region = [...this.regions.values()].find(
      ({ start, bytes }) => address >= start && address < start + bytes.length,
    );
    if (!region)
      this.machine.outlets.notice("The chip's registers are not simulated: peek gives what was poked, or 0.");
    return region;
  }
}
