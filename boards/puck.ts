import { NRF52832 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** Versions 1, 2 and Lite report the same id. */
export const PUCK: BoardProfile = {
  ...NRF52832,
  id: 'puck',
  name: 'Puck.js',
  boardFile: 'PUCKJS.py',
  firmwareIds: ['PUCKJS'],
  blocks: 2630,
  storageBytes: 40 * 1024,
  leds: { LED1: 'D5', LED2: 'D4', LED3: 'D3' },
  buttons: { BTN1: 'D0' },
};
