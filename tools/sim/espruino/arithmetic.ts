/** The members of `E` and `Math` that only compute. */
import { types } from 'node:util';
import { bytesOf, textOf } from './bytes.ts';
import { formatCompact } from './format.ts';

const CRC32_POLYNOMIAL = 0xedb88320;
/** The bytes of a string that fit into one block of RAM. */
const BYTES_IN_BLOCK = 12;

export function clip(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

function sum(values: ArrayLike<number> | string): number {
  return (typeof values === 'string' ? bytesOf(values) : Array.from(values)).reduce((total, value) => total + value, 0);
}

function crc32(data: unknown): number {
  let crc = ~0;
  for (const byte of bytesOf(data)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CRC32_POLYNOMIAL : 0);
  }
  return ~crc >>> 0;
}

/** The format is `true` for an array, 16 for RGB565, and otherwise 0xBBGGRR. */
function hsbToRgb(hue: number, saturation: number, brightness: number, format?: boolean | number): number | number[] {
  const sector = (hue - Math.floor(hue)) * 6;
  const [red, green, blue] = [5, 3, 1].map((start) => {
    const position = (start + sector) % 6;
    return Math.trunc(255 * brightness * (1 - saturation * clip(Math.min(position, 4 - position), 0, 1)));
  });
  if (format === 16) return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
  return Number(format) === 1 ? [red, green, blue] : (blue << 16) | (green << 8) | red;
}

/** An estimate, in blocks. A small whole number shares the block of its name. */
function sizeOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value === 'string') return Math.ceil(value.length / BYTES_IN_BLOCK) || 1;
  if (typeof value !== 'object' || value === null) return 1;
  if (seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) return 2 + Math.ceil(value.byteLength / BYTES_IN_BLOCK);
  return 1 + sum(Object.values(value).map((member) => 1 + (Number.isInteger(member) ? 0 : sizeOf(member, seen))));
}

export const ARITHMETIC = {
  clip,
  sum,
  /** Espruino does not divide by the count. */
  variance: (values: ArrayLike<number>, mean: number): number =>
    sum(Array.from(values, (value) => (value - mean) ** 2)),
  convolve: (first: ArrayLike<number>, second: ArrayLike<number>, offset: number): number =>
    sum(Array.from(first, (value, index) => value * Array.from(second).at((index + offset) % second.length)!)),
  reverseByte: (byte: number): number =>
    parseInt([...(byte & 0xff).toString(2).padStart(8, '0')].reverse().join(''), 2),
  CRC32: crc32,
  HSBtoRGB: hsbToRgb,
  getSizeOf: (value: unknown): number => sizeOf(value),
  toArrayBuffer: (text: string): ArrayBufferLike => Uint8Array.from(bytesOf(text)).buffer,
  toUint8Array: (...data: unknown[]): Uint8Array => Uint8Array.from(bytesOf(data)),
  toString: (...data: unknown[]): string => textOf(data),
  toFlatString: (...data: unknown[]): string => textOf(data),
  toJS: (value: unknown): string => formatCompact(value, true),
};

/** A linear congruential generator. It starts alike each time, so that a simulation can be repeated exactly. */
export class RandomNumbers {
  private state = 1n;

  seed(value: number): void {
    this.state = BigInt(value | 0);
  }

  /** A signed 32-bit integer. */
  integer(): number {
    this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1442695040888963407n);
    return Number(this.state >> 32n) | 0;
  }

  fraction(): number {
    return (this.integer() >>> 0) / 2 ** 32;
  }
}
