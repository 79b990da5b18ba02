/** The trim in Storage. Format 1 is the JSON `{"version":1,"ppm":N}`; every later release must read it. */
import { report } from '../kernel/errors.ts';
import { setTrim } from '../kernel/clock/trim.ts';
import type { Platform } from './platform.ts';
import { refuse } from './refuse.ts';

const FILE = 'tickwork.trim';

/** @seldom */
export function saveTrim(ppm: number, platform: Platform): void {
  if (!(platform.require && platform.require('Storage').write(FILE, JSON.stringify({ version: 1, ppm }))))
    refuse('cannot write ' + FILE);
}

/** A file that cannot be used is reported and left as it is. @seldom */
export function applySavedTrim(platform: Platform): void {
  const text = platform.require && platform.require('Storage').read(FILE);
  if (text === undefined) return;
  try {
    // An editor may have put a byte-order mark first.
    const saved = JSON.parse(text.slice(Math.max(0, text.indexOf('{'))));
    if (!saved || saved.version !== 1) refuse('not format version 1');
    setTrim(saved.ppm);
  } catch (error) {
    report(error, { name: FILE });
  }
}
