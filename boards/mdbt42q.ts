import { NRF52832 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** The bare module and its breakout board. */
export const MDBT42Q: BoardProfile = {
  ...NRF52832,
  id: 'mdbt42q',
  name: 'MDBT42Q',
  boardFile: 'MDBT42Q.py',
  firmwareIds: ['MDBT42Q'],
  blocks: 2950,
  storageBytes: 40 * 1024,
  leds: { LED1: 'D1', LED2: 'D2' },
  buttons: { BTN1: 'D0' },
};
