import type { BoardProfile } from './profile.ts';

/** Versions 1, 2 and Lite report the same id. */
export const PUCK: BoardProfile = {
  id: 'puck',
  name: 'Puck.js',
  chip: 'nRF52832',
  arch: 'arm',
  boardFile: 'PUCKJS.py',
  firmwareIds: ['PUCKJS'],
  minimumFirmware: '2v25',
  blocks: 2630,
  storageBytes: 40 * 1024,
  clockUnitsPerSecond: 2 ** 20,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: { LED1: 'D5', LED2: 'D4', LED3: 'D3' },
  buttons: { BTN1: 'D0' },
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29', 'D30', 'D31',
  ],
  serials: ['Serial1'],
};
