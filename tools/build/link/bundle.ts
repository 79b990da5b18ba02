import { resolve } from 'node:path';
import {
  rollup,
  type OutputChunk,
  type OutputOptions,
  type RollupError,
  type RollupLog,
  type RollupOptions,
} from 'rollup';
import { BuildError, describe, type Place } from '../errors.ts';
import type { Mapped } from '../maps.ts';

/** Warnings about things that are in order in a program for a board. */
const harmless = new Set([
  'CIRCULAR_DEPENDENCY',
  'EMPTY_BUNDLE',
  'EVAL',
  'INVALID_ANNOTATION',
  'MODULE_LEVEL_DIRECTIVE',
  'THIS_IS_UNDEFINED',
  'UNUSED_EXTERNAL_IMPORT',
]);

/** Faults of the source that Rollup finds itself. */
const sourceFaults = new Set([
  'MISSING_EXPORT',
  'ILLEGAL_REASSIGNMENT',
  'CONST_REASSIGN',
  'PARSE_ERROR',
  'CIRCULAR_REEXPORT',
  'REDECLARATION_ERROR',
  'DUPLICATE_ARGUMENT_NAME',
]);

/** One plain module, and a map with absolute paths. */
export const linkedOutput: OutputOptions = {
  format: 'es',
  freeze: false,
  generatedCode: { symbols: false },
  sourcemap: 'hidden',
  sourcemapExcludeSources: true,
  sourcemapPathTransform: (source, mapFile) => resolve(mapFile, '..', source),
};

export function mappedChunk({ code, map }: OutputChunk): Mapped {
  return { code, map: map!.toString() };
}

export function isHarmless({ code }: RollupLog): boolean {
  return harmless.has(code ?? '');
}

/** Runs Rollup on one input. */
export async function bundle(options: RollupOptions): Promise<{ linked: Mapped; warnings: string[] }> {
  const warnings: string[] = [];
  const onwarn = (log: RollupLog): void => {
    const place = placeOf(log);
    if (sourceFaults.has(log.code ?? '')) throw new BuildError(reasonOf(log), place);
    if (!isHarmless(log)) warnings.push(place ? describe(reasonOf(log), place) : reasonOf(log));
  };
  try {
    const build = await rollup({ ...options, onwarn });
    const [chunk] = (await build.generate(linkedOutput)).output;
    await build.close();
    return { linked: mappedChunk(chunk), warnings };
  } catch (error) {
    const log = error as RollupError;
    const isSourceFault =
      !(error instanceof BuildError) && sourceFaults.has((log.pluginCode as string) ?? log.code ?? '');
    throw isSourceFault ? new BuildError(reasonOf(log), placeOf(log)) : error;
  }
}

/** Rollup starts a message with the plug-in's name and the place. */
function reasonOf({ message }: RollupLog): string {
  return message
    .replace(/^\[plugin \w+\] (.*?: (?=.*:\d+:\d+: ))?/, '')
    .replace(/^.*? \(\d+:\d+\): /, '')
    .replace(/"[^"]*\bentries\/(\w+)\.ts\?exports"/, (_, entry: string) =>
      entry === 'index' ? '"tickwork"' : `"tickwork/${entry}"`,
    );
}

function placeOf({ loc, id }: RollupLog): Place | undefined {
  const file = loc?.file ?? id;
  return loc && file ? { file, line: loc.line, column: loc.column + 1 } : undefined;
}
