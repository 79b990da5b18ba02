import { STM32F4 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** The USB-stick board from Espruino. The Raspberry Pi Pico is `rp2040`. */
export const ESPRUINO_PICO: BoardProfile = {
  ...STM32F4,
  id: 'pico',
  name: 'Espruino Pico',
  chip: 'STM32F401',
  boardFile: 'PICO_R1_3.py',
  firmwareIds: ['PICO_R1_3'],
  blocks: 5100,
  storageBytes: 48 * 1024,
};
