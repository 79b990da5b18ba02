import { STM32 } from './families.ts';
import { numbered } from './numbered.ts';
import type { BoardProfile } from './profile.ts';

/** Revisions 1.3 and 1.4. */
export const ESPRUINO_ORIGINAL: BoardProfile = {
  ...STM32,
  id: 'original',
  name: 'Original Espruino',
  chip: 'STM32F103',
  boardFile: 'ESPRUINOBOARD.py',
  firmwareIds: ['ESPRUINOBOARD'],
  blocks: 2756,
  storageBytes: 20 * 1024,
  leds: { LED1: 'A13', LED2: 'A14', LED3: 'A15' },
  buttons: { BTN1: 'B12' },
  pins: [...numbered('A', 0, 15), ...numbered('B', 0, 15), ...numbered('C', 0, 15), ...numbered('D', 0, 2)],
  serials: ['Serial1', 'Serial2', 'Serial3', 'Serial4', 'Serial5'],
};
