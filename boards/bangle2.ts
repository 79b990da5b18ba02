import { NRF52 } from './families.ts';
import { numbered } from './numbered.ts';
import type { BoardProfile } from './profile.ts';

/**
 * `.bootcde` starts the watch's clock, so the application gets a file of its own. No pin has an LED: the
 * firmware draws them.
 */
export const BANGLE_2: BoardProfile = {
  ...NRF52,
  id: 'bangle2',
  name: 'Bangle.js 2',
  chip: 'nRF52840',
  boardFile: 'BANGLEJS2.py',
  firmwareIds: ['BANGLEJS2'],
  blocks: 12000,
  storageBytes: 8192 * 1024,
  programFile: 'tickwork.app.js',
  leds: {},
  buttons: { BTN1: 'D17' },
  pins: numbered('D', 0, 47),
  serials: ['Serial1', 'Serial2'],
  launcherFile: 'tickwork.info',
};
