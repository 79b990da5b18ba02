// The scripts that went to a board from this folder, with their source maps, so that later errors can be placed too.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../errors.ts';
import { type Built, readBuilt, writeBuilt } from '../positions/positions.ts';
import { createOutputMapper, type OutputMapper } from './output-mapper.ts';
import { stampOf, STARTING } from './program.ts';

const BUILDS_FOLDER = join('.tickwork', 'builds');
/** Only one program can be in RAM, so each takes the place of the one before. */
const RAM_FILE = 'ram.js';

/** A folder that cannot be written costs only the positions, so that is a warning. */
export function rememberFlashed(built: Built, place: 'ram' | 'storage', folder = BUILDS_FOLDER): void {
  try {
    writeBuilt(join(folder, place === 'ram' ? RAM_FILE : `${stampOf(built.code)}.js`), built);
  } catch (error) {
    console.error(`warning: Cannot keep the source map for "tickwork console": ${messageOf(error)}`);
  }
}

/** The build whose stamp a board holds in `global.__tickwork`. Without a stamp, the one that was flashed last. */
export function findFlashed(stamp?: string, folder = BUILDS_FOLDER): Built | undefined {
  if (stamp === STARTING) return readBuilt(join(folder, RAM_FILE));
  for (const file of scriptsNewestFirst(folder)) {
    const built = readBuilt(file);
    if (built && (stamp === undefined || stampOf(built.code) === stamp)) return built;
  }
  return undefined;
}

/** For the output of a board that was flashed from the working folder. With no such build, lines stay as they are. */
export function translatorForFlashed(stamp?: string): OutputMapper {
  const built = findFlashed(stamp);
  return built ? createOutputMapper(built) : (line) => [line];
}

function scriptsNewestFirst(folder: string): string[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(folder, name));
  return files.sort((one, other) => statSync(other).mtimeMs - statSync(one).mtimeMs);
}
