import type { BoardProfile } from './profile.ts';

/** `blocks` is a ceiling: the firmware takes what the heap has left at boot. */
export const ESP32: BoardProfile = {
  id: 'esp32',
  name: 'ESP32',
  chip: 'ESP32',
  arch: 'xtensa',
  boardFile: 'ESP32.py',
  firmwareIds: ['ESP32'],
  minimumFirmware: '2v25',
  blocks: 16383,
  storageBytes: 896 * 1024,
  clockUnitsPerSecond: 1_000_000,
  consoleBaud: 115200,
  programFile: '.bootcde',
  leds: { LED1: 'D2' },
  buttons: { BTN1: 'D0' },
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29', 'D30', 'D31',
    'D32', 'D33', 'D34', 'D35', 'D36', 'D37', 'D38', 'D39',
  ],
  serials: ['Serial1', 'Serial2', 'Serial3'],
};
