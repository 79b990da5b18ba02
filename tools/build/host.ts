import { resolve } from 'node:path';
import type { OutputOptions } from 'rollup';
import { parse } from './ast.ts';
import { bundle } from './bundle.ts';
import type { Bundle } from './result.ts';
import { defaultPrelude, sourcesPlugin } from './sources-plugin.ts';
import { awaitsAtTopLevel } from './wrap.ts';

export interface HostOptions {
  app: string;
  /** The module that runs before the application, in place of entries/prelude.ts. Package-relative or absolute. */
  entry?: string;
  /** A global function that each turn of each loop in the application calls first. */
  loopGuard?: string;
}

/**
 * Bundles an application into one script for Node, refusing all that a build for a board refuses. The script's value
 * is a promise if it uses top-level await. The map's sources are absolute paths.
 */
export async function bundleForHost({ app, entry = defaultPrelude }: HostOptions): Promise<Bundle> {
  const output: OutputOptions = {
    sourcemap: 'hidden',
    sourcemapPathTransform: (source, mapFile) => resolve(mapFile, '..', source),
    // Room for the wrapper, on a line of its own so that the map stays right.
    banner: '//',
  };
  const { chunk, warnings } = await bundle(
    app,
    sourcesPlugin({ target: 'host', preludes: [entry], backEnd: 'sim' }),
    output,
  );
  const opening = `(${awaitsAtTopLevel(parse(chunk.code, 'module')) ? 'async ' : ''}function () { 'use strict';`;
  return {
    code: `${opening}${chunk.code}\n})();\n`,
    map: chunk.map!.toString(),
    warnings,
    boardModules: [],
    files: chunk.moduleIds.filter((id) => !id.includes('?')),
  };
}
