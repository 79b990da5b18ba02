import { RP2 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** Espruino runs on the chip's ARM cores, not on its RISC-V ones. */
export const RASPBERRY_PI_PICO_2: BoardProfile = {
  ...RP2,
  id: 'rp2350',
  name: 'Raspberry Pi Pico 2',
  chip: 'RP2350',
  boardFile: 'RP2350_PICO2.py',
  firmwareIds: ['RP2350_PICO2'],
  blocks: 16000,
  storageBytes: 3072 * 1024,
};
