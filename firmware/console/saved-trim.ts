/** The trim in Storage. Format 1 is the JSON `{"version":1,"ppm":N}`; every later release must read it. */
import { report } from '../kernel/core.ts';
import { getTrim, setTrim } from '../kernel/trim.ts';
import type { Platform } from './platform.ts';

const FILE = 'tickwork.trim';

export function saveTrim(platform: Platform): void {
  platform.writeFile(FILE, JSON.stringify({ version: 1, ppm: getTrim() }));
}

/** A file that cannot be used is reported and left as it is. */
export function applySavedTrim(platform: Platform): void {
  const text = platform.readFile(FILE);
  if (text === undefined) return;
  try {
    const saved = JSON.parse(text);
    if (saved.version !== 1) throw new Error('unknown format version ' + saved.version);
    setTrim(saved.ppm);
  } catch (error) {
    report(error, { name: FILE });
  }
}
