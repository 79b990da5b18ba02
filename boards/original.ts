import type { BoardProfile } from './profile.ts';

/** Revisions 1.3 and 1.4. */
export const ESPRUINO_ORIGINAL: BoardProfile = {
  id: 'original',
  name: 'Original Espruino',
  chip: 'STM32F103',
  arch: 'arm',
  boardFile: 'ESPRUINOBOARD.py',
  firmwareIds: ['ESPRUINOBOARD'],
  minimumFirmware: '2v25',
  blocks: 2756,
  storageBytes: 20 * 1024,
  clockUnitsPerSecond: 2 ** 20,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: { LED1: 'A13', LED2: 'A14', LED3: 'A15' },
  buttons: { BTN1: 'B12' },
  pins: [
    'A0', 'A1', 'A2', 'A3', 'A4', 'A5', 'A6', 'A7', 'A8', 'A9', 'A10', 'A11', 'A12', 'A13', 'A14', 'A15', 'B0',
    'B1', 'B2', 'B3', 'B4', 'B5', 'B6', 'B7', 'B8', 'B9', 'B10', 'B11', 'B12', 'B13', 'B14', 'B15', 'C0', 'C1',
    'C2', 'C3', 'C4', 'C5', 'C6', 'C7', 'C8', 'C9', 'C10', 'C11', 'C12', 'C13', 'C14', 'C15', 'D0', 'D1', 'D2',
  ],
  serials: ['Serial1', 'Serial2', 'Serial3', 'Serial4', 'Serial5'],
};
