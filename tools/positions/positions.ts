// Turns the positions in a board's error text into the user's files and lines.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isIgnored, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { describePlace } from '../build/errors.ts';
import { type Frame, LINES_IN_A_FRAME, readFrame } from './frames.ts';
import { Script } from './script.ts';

/** A built script and its source map. */
export interface Built {
  code: string;
  map: string;
}

/** More places than this say nothing useful. */
const MAX_PLACES = 3;

/**
 * For output that is shown as it comes. Give the returned function every line that the board prints. At the last line
 * of a frame in the application, it returns one more line to show, such as `    at src/app.ts:3:5`.
 */
export function createLocator(built: Built): (line: string) => string | undefined {
  const translate = createTranslator(built);
  let recent: string[] = [];
  return (line) => {
    recent = [...recent, line].slice(-LINES_IN_A_FRAME);
    const frame = readFrame(recent);
    return frame && translate(frame)?.[0];
  };
}

/** Replaces each frame of the application by its file and line, and drops Tickwork's own. All other text stays. */
export function mapErrorText(text: string, built: Built): string {
  const translate = createTranslator(built);
  const lines = text.split(/\r?\n/);
  const mapped: string[] = [];
  for (let index = 0; index < lines.length;) {
    const frame = readFrame(lines.slice(index, index + LINES_IN_A_FRAME));
    const replacement = frame && translate(frame);
    mapped.push(...(replacement ?? [lines[index]]));
    index += replacement ? LINES_IN_A_FRAME : 1;
  }
  return mapped.join('\n');
}

/** The translator gives one line for a frame of the application, none for Tickwork's, and undefined for other code. */
function createTranslator({ code, map }: Built): (frame: Frame) => string[] | undefined {
  const script = new Script(code);
  const trace = new TraceMap(map);
  const placesAt = (offset: number): string[] => {
    const { source, line, column } = originalPositionFor(trace, script.positionOf(offset));
    if (source === null || isIgnored(trace, source)) return [];
    return [describePlace({ file: source, line, column: column + 1 })];
  };
  return (frame) => {
    const offsets = script.offsetsOf(frame);
    const places = [...new Set(offsets.flatMap(placesAt))];
    if (offsets.length === 0 || places.length > MAX_PLACES) return undefined;
    return places.length === 0 ? [] : [`    at ${places.join(' or ')}`];
  };
}

export function mapFileOf(scriptFile: string): string {
  return `${scriptFile}.map`;
}

/** Writes a script, and its source map beside it. */
export function writeBuilt(scriptFile: string, { code, map }: Built): void {
  mkdirSync(dirname(scriptFile), { recursive: true });
  writeFileSync(scriptFile, `${code}\n`);
  writeFileSync(mapFileOf(scriptFile), map);
}

/** Reads what `writeBuilt` wrote. Gives nothing if either file is missing, or the map is damaged. */
export function readBuilt(scriptFile: string): Built | undefined {
  if (!existsSync(scriptFile) || !existsSync(mapFileOf(scriptFile))) return undefined;
  const map = readFileSync(mapFileOf(scriptFile), 'utf8');
  return isSourceMap(map) ? { code: readFileSync(scriptFile, 'utf8').trimEnd(), map } : undefined;
}

function isSourceMap(text: string): boolean {
  try {
    const { mappings, sources } = JSON.parse(text) as { mappings?: unknown; sources?: unknown };
    return typeof mappings === 'string' && Array.isArray(sources);
  } catch {
    return false;
  }
}
