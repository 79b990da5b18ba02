import { BANGLE_2 } from './bangle2.ts';
import { ESP32 } from './esp32.ts';
import { LINUX } from './linux.ts';
import { MDBT42Q } from './mdbt42q.ts';
import { ESPRUINO_ORIGINAL } from './original.ts';
import { ESPRUINO_PICO } from './pico.ts';
import { PUCK } from './puck.ts';
import { RASPBERRY_PI_PICO } from './rp2040.ts';
import { RASPBERRY_PI_PICO_2 } from './rp2350.ts';
import { ESPRUINO_WIFI } from './wifi.ts';
import type { BoardProfile } from './profile.ts';

export type { BoardId, BoardProfile } from './profile.ts';

export const BOARDS: readonly BoardProfile[] = [
  ESPRUINO_PICO,
  ESPRUINO_WIFI,
  ESPRUINO_ORIGINAL,
  RASPBERRY_PI_PICO,
  RASPBERRY_PI_PICO_2,
  PUCK,
  MDBT42Q,
  BANGLE_2,
  ESP32,
  LINUX,
];
