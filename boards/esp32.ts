import { ANY_BOARD } from './families.ts';
import { numbered } from './numbered.ts';
import type { BoardProfile } from './profile.ts';

/** `blocks` is a ceiling: the firmware takes what the heap has left at boot. */
export const ESP32: BoardProfile = {
  ...ANY_BOARD,
  id: 'esp32',
  name: 'ESP32',
  chip: 'ESP32',
  arch: 'xtensa',
  boardFile: 'ESP32.py',
  firmwareIds: ['ESP32'],
  blocks: 16383,
  storageBytes: 896 * 1024,
  clockUnitsPerSecond: 1_000_000,
  consoleBaud: 115200,
  leds: { LED1: 'D2' },
  buttons: { BTN1: 'D0' },
  pins: numbered('D', 0, 39),
  serials: ['Serial1', 'Serial2', 'Serial3'],
};
