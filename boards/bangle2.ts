import type { BoardProfile } from './profile.ts';

/**
 * `.bootcde` starts the watch's clock, so the application gets a file of its own. No pin has an LED: the
 * firmware draws them.
 */
export const BANGLE_2: BoardProfile = {
  id: 'bangle2',
  name: 'Bangle.js 2',
  chip: 'nRF52840',
  arch: 'arm',
  boardFile: 'BANGLEJS2.py',
  firmwareIds: ['BANGLEJS2'],
  minimumFirmware: '2v25',
  blocks: 12000,
  storageBytes: 8192 * 1024,
  clockUnitsPerSecond: 2 ** 20,
  consoleBaud: 9600,
  programFile: 'tickwork.app.js',
  leds: {},
  buttons: { BTN1: 'D17' },
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29', 'D30', 'D31',
    'D32', 'D33', 'D34', 'D35', 'D36', 'D37', 'D38', 'D39', 'D40', 'D41', 'D42', 'D43', 'D44', 'D45', 'D46',
    'D47',
  ],
  serials: ['Serial1', 'Serial2'],
  launcherFile: 'tickwork.info',
};
