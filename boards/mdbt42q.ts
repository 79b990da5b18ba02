import type { BoardProfile } from './profile.ts';

/** The bare module and its breakout board. */
export const MDBT42Q: BoardProfile = {
  id: 'mdbt42q',
  name: 'MDBT42Q',
  chip: 'nRF52832',
  arch: 'arm',
  boardFile: 'MDBT42Q.py',
  firmwareIds: ['MDBT42Q'],
  minimumFirmware: '2v25',
  blocks: 2950,
  storageBytes: 40 * 1024,
  clockUnitsPerSecond: 2 ** 20,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: { LED1: 'D1', LED2: 'D2' },
  buttons: { BTN1: 'D0' },
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29', 'D30', 'D31',
  ],
  serials: ['Serial1'],
};
