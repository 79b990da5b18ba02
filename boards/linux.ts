import type { BoardProfile } from './profile.ts';

/** The interpreter as a process. Its Storage is a file in the folder that it runs in. */
export const LINUX: BoardProfile = {
  id: 'linux',
  name: 'Espruino on Linux',
  chip: 'host',
  arch: 'host',
  boardFile: 'LINUX.py',
  firmwareIds: ['LINUX'],
  minimumFirmware: '2v25',
  blocks: Infinity,
  storageBytes: 256 * 1024,
  clockUnitsPerSecond: 1_000_000,
  consoleBaud: 9600,
  programFile: '.bootcde',
  leds: {},
  buttons: {},
  pins: [
    'D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7', 'D8', 'D9', 'D10', 'D11', 'D12', 'D13', 'D14', 'D15', 'D16',
    'D17', 'D18', 'D19', 'D20', 'D21', 'D22', 'D23', 'D24', 'D25', 'D26', 'D27', 'D28', 'D29', 'D30', 'D31',
    'D32',
  ],
  serials: ['Serial1', 'Serial2', 'Serial3', 'Serial4', 'Serial5', 'Serial6'],
};
