// The modules in Espruino 2v29's official firmware, from the libraries that each board's file names.
import type { BoardId } from '../../../boards/index.ts';

const everywhere = ['Storage', 'Flash', 'heatshrink', 'timer'];
const network = ['net', 'dgram', 'http', 'NetworkJS'];

const extras: Record<BoardId, string[]> = {
  pico: [...network, 'tls', 'fs', 'crypto', 'neopixel', 'CC3000', 'WIZnet'],
  wifi: [...network, 'tls', 'fs', 'crypto', 'neopixel', 'tv', 'AT', 'Wifi', 'EspruinoWiFi'],
  original: ['fs', 'crypto', 'neopixel'],
  rp2040: [],
  rp2350: [],
  puck: ['crypto', 'neopixel'],
  mdbt42q: [...network, 'fs', 'crypto', 'neopixel'],
  bangle2: ['crypto', 'tensorflow', 'locale', 'Layout'],
  esp32: [...network, 'tls', 'fs', 'crypto', 'neopixel', 'Wifi', 'TelnetServer'],
  linux: [...network, 'tls', 'fs', 'crypto', 'tensorflow', 'TelnetServer'],
};

/** Whether a board's firmware has a module. Without a board, whether any board's has. */
export function isFirmwareModule(name: string, board?: BoardId): boolean {
  return everywhere.includes(name) || (board ? extras[board] : Object.values(extras).flat()).includes(name);
}
