import type { BoardProfile } from './profile.ts';

/** `Serial2` is wired to the WiFi module. */
export const ESPRUINO_WIFI: BoardProfile = {
  id: 'wifi',
  name: 'Espruino WiFi',
  chip: 'STM32F411',
  arch: 'arm',
  boardFile: 'ESPRUINOWIFI.py',
  firmwareIds: ['ESPRUINOWIFI'],
  minimumFirmware: '2v25',
  blocks: 8190,
  storageBytes: 64 * 1024,
  clockUnitsPerSecond: 2 ** 20,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: { LED1: 'B2', LED2: 'B12' },
  buttons: { BTN1: 'C13' },
  pins: [
    'A0', 'A1', 'A2', 'A3', 'A4', 'A5', 'A6', 'A7', 'A8', 'A9', 'A10', 'A11', 'A12', 'A13', 'A14', 'A15', 'B0',
    'B1', 'B2', 'B3', 'B4', 'B5', 'B6', 'B7', 'B8', 'B9', 'B10', 'B12', 'B13', 'B14', 'B15', 'C13', 'C14',
    'C15', 'H0', 'H1',
  ],
  serials: ['Serial1', 'Serial2', 'Serial6'],
};
