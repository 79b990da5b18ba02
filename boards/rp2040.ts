import { RP2 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** Named after its chip, because `pico` is the Espruino Pico. */
export const RASPBERRY_PI_PICO: BoardProfile = {
  ...RP2,
  id: 'rp2040',
  name: 'Raspberry Pi Pico',
  chip: 'RP2040',
  boardFile: 'RP2040_PICO.py',
  firmwareIds: ['ESPR_RP2040_PICO', 'RP2040_PICO'],
  blocks: 12000,
  storageBytes: 256 * 1024,
};
