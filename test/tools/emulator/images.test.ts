import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeFirmware, readImages } from '../../../tools/emulator/images.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { toUf2 } from '../../support/uf2.ts';

const IMAGE = Buffer.from(Array.from({ length: 1024 }, (_, index) => index % 251));
IMAGE.writeUInt32LE(0x2004_2000, 0x100);

test('a .bin and its .uf2 give the same flash', () => {
  expect([decodeFirmware(IMAGE), decodeFirmware(toUf2(IMAGE))]).toEqual([IMAGE, IMAGE]);
});

test.each([
  ['an empty file', Buffer.alloc(0), /not an RP2040 image/],
  ['text', Buffer.alloc(1000, 'text'), /not an RP2040 image/],
  ['a huge file', Buffer.alloc(3 << 20), /larger than/],
  ['a short UF2', toUf2(IMAGE).subarray(0, 700), /cut short/],
  ['a damaged UF2', toUf2(IMAGE).fill(0, 512, 516), /damaged block/],
  ['a UF2 for RAM', toUf2(IMAGE, { address: 0x2000_0000 }), /outside flash/],
  ['a UF2 for the RP2350', toUf2(IMAGE, { family: 0xe48bff59 }), /other than the RP2040/],
])('%s is refused', (_name, file, message) => {
  expect(() => decodeFirmware(file)).toThrow(message);
});

test('an error says which of the two files is wrong', () => {
  const firmware = join(tempFolder({ 'firmware.bin': IMAGE }), 'firmware.bin');
  expect(() => readImages(firmware, firmware)).toThrow(/as the boot ROM: it is not a raw image/);
  expect(() => readImages(`${firmware}.missing`, firmware)).toThrow(/as the firmware: ENOENT/);
});
