import { readFileSync } from 'node:fs';
import { messageOf, UserError } from '../errors.ts';

export const FLASH_BYTES = 2 * 1024 * 1024;
export const ERASED = 0xff;
const FLASH_ADDRESS = 0x1000_0000;
const BOOTROM_BYTES = 16 * 1024;
const BOOTROM_MAGIC = { offset: 0x10, text: 'Mu\x01' };
/** The vector table follows the 256-byte second-stage loader, and begins with the top of the stack. */
const INITIAL_STACK_OFFSET = 0x100;

const UF2 = { blockBytes: 512, dataOffset: 32, maxPayload: 476, magic: 0x0a324655, rp2040Family: 0xe48bff56 };
const UF2_NOT_FOR_FLASH = 0x0001;
const UF2_HAS_FAMILY = 0x2000;

export interface Images {
  /** The start of flash memory. */
  readonly firmware: Uint8Array;
  readonly bootrom: Uint8Array;
}

/** Reads firmware (`.uf2` or `.bin`, told apart by content) and a boot ROM. */
export function readImages(firmwarePath: string, bootromPath: string): Images {
  return {
    firmware: readImage('firmware', firmwarePath, decodeFirmware),
    bootrom: readImage('boot ROM', bootromPath, checkBootrom),
  };
}

function readImage(kind: string, path: string, decode: (file: Buffer) => Buffer): Buffer {
  try {
    return decode(readFileSync(path));
  } catch (error) {
    throw new UserError(`Cannot use ${path} as the ${kind}: ${messageOf(error)}`);
  }
}

export function decodeFirmware(file: Buffer): Buffer {
  const image = file.length >= 4 && file.readUInt32LE(0) === UF2.magic ? decodeUf2(file) : file;
  if (image.length > FLASH_BYTES) throw new Error('it is larger than the 2 MB of flash');
  const hasVectors =
    image.length >= INITIAL_STACK_OFFSET + 4 && image.readUInt32LE(INITIAL_STACK_OFFSET) >>> 20 === 0x200;
  if (!hasVectors) throw new Error('it is not an RP2040 image in .uf2 or .bin form');
  return image;
}

function decodeUf2(file: Buffer): Buffer {
  if (file.length % UF2.blockBytes !== 0) throw new Error('the UF2 file is cut short');
  const image = Buffer.alloc(FLASH_BYTES, ERASED);
  let end = 0;
  for (let start = 0; start < file.length; start += UF2.blockBytes) {
    end = Math.max(end, copyUf2Block(file.subarray(start, start + UF2.blockBytes), image));
  }
  return image.subarray(0, end);
}

/** Returns the offset in the image at which the block's data ends. */
function copyUf2Block(block: Buffer, image: Buffer): number {
  const flags = block.readUInt32LE(8);
  const offset = block.readUInt32LE(12) - FLASH_ADDRESS;
  const size = block.readUInt32LE(16);
  if (block.readUInt32LE(0) !== UF2.magic || size > UF2.maxPayload) throw new Error('the UF2 file has a damaged block');
  if (flags & UF2_NOT_FOR_FLASH) return 0;
  if (flags & UF2_HAS_FAMILY && block.readUInt32LE(28) !== UF2.rp2040Family) {
    throw new Error('it is built for a chip other than the RP2040');
  }
  if (offset < 0 || offset + size > image.length) throw new Error('the UF2 file has a block outside flash memory');
  block.copy(image, offset, UF2.dataOffset, UF2.dataOffset + size);
  return offset + size;
}

function checkBootrom(file: Buffer): Buffer {
  const { offset, text } = BOOTROM_MAGIC;
  if (file.length > BOOTROM_BYTES || file.toString('latin1', offset, offset + text.length) !== text) {
    throw new Error('it is not a raw image of the 16 KB RP2040 boot ROM');
  }
  return file;
}
