import { ANY_BOARD } from './families.ts';
import { numbered } from './numbered.ts';
import type { BoardProfile } from './profile.ts';

/** The interpreter as a process. Its Storage is a file in the folder that it runs in. */
export const LINUX: BoardProfile = {
  ...ANY_BOARD,
  id: 'linux',
  name: 'Espruino on Linux',
  chip: 'host',
  arch: 'host',
  boardFile: 'LINUX.py',
  firmwareIds: ['LINUX'],
  blocks: Infinity,
  storageBytes: 256 * 1024,
  clockUnitsPerSecond: 1_000_000,
  leds: {},
  buttons: {},
  pins: numbered('D', 0, 32),
  serials: ['Serial1', 'Serial2', 'Serial3', 'Serial4', 'Serial5', 'Serial6'],
};
