import { STM32F4 } from './families.ts';
import type { BoardProfile } from './profile.ts';

/** `Serial2` is wired to the WiFi module. */
export const ESPRUINO_WIFI: BoardProfile = {
  ...STM32F4,
  id: 'wifi',
  name: 'Espruino WiFi',
  chip: 'STM32F411',
  boardFile: 'ESPRUINOWIFI.py',
  firmwareIds: ['ESPRUINOWIFI'],
  blocks: 8190,
  storageBytes: 64 * 1024,
};
