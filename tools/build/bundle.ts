import { rollup, type OutputChunk, type OutputOptions, type Plugin, type RollupError, type RollupLog } from 'rollup';
import { BuildError, describe, type Place } from './errors.ts';

/** Warnings about things that are in order in a program for a board. */
const harmless = new Set(['CIRCULAR_DEPENDENCY', 'EMPTY_BUNDLE', 'MODULE_LEVEL_DIRECTIVE', 'THIS_IS_UNDEFINED']);

/** Faults of the source that Rollup finds itself. */
const sourceFaults = new Set([
  'MISSING_EXPORT',
  'ILLEGAL_REASSIGNMENT',
  'CONST_REASSIGN',
  'PARSE_ERROR',
  'CIRCULAR_REEXPORT',
]);

/** Runs Rollup on one input. */
export async function bundle(
  input: string,
  plugin: Plugin,
  output: OutputOptions = {},
): Promise<{ chunk: OutputChunk; warnings: string[] }> {
  const warnings: string[] = [];
  const onwarn = (log: RollupLog): void => {
    if (sourceFaults.has(log.code ?? '')) throw new BuildError(reasonOf(log), placeOf(log));
    const place = placeOf(log);
    if (!harmless.has(log.code ?? '')) warnings.push(place ? describe(reasonOf(log), place) : reasonOf(log));
  };
  try {
    const build = await rollup({ input, plugins: [plugin], onwarn, treeshake: { tryCatchDeoptimization: false } });
    const [chunk] = (await build.generate({ format: 'es', ...output })).output;
    await build.close();
    return { chunk, warnings };
  } catch (error) {
    const log = error as RollupError;
    throw sourceFaults.has(log.code ?? '') ? new BuildError(reasonOf(log), placeOf(log)) : error;
  }
}

/** Rollup starts a message with the plug-in's name and the place. */
function reasonOf({ message }: RollupLog): string {
  return message.replace(/^\[plugin \w+\] (.*?: (?=.*:\d+:\d+: ))?/, '').replace(/^.*? \(\d+:\d+\): /, '');
}

function placeOf({ loc, id }: RollupLog): Place | undefined {
  const file = loc?.file ?? id;
  return loc && file ? { file, line: loc.line, column: loc.column + 1 } : undefined;
}
