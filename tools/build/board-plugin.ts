import type { Plugin } from 'rollup';
import type { BoardProfile } from '../../boards/index.ts';
import { compile } from './compile.ts';
import { BuildError } from './errors.ts';
import { defaultPrelude, sourcesPlugin, type SourceOptions } from './sources-plugin.ts';

export interface Target {
  board: BoardProfile;
  /** Uses the TypeScript queue and edge counter on an ARM board too. */
  portable?: boolean;
  /** With false, names are kept as they are written. */
  minify?: boolean;
}

export function usesNativeCore({ board, portable }: Target): boolean {
  return board.arch === 'arm' && !portable;
}

/** The whole build for a board, as one Rollup plug-in. */
export function boardPlugin(target: Target, overrides: Partial<SourceOptions> = {}): Plugin {
  const backEnd = usesNativeCore(target) ? 'arm' : 'portable';
  return {
    ...sourcesPlugin({ target: 'board', preludes: [defaultPrelude], backEnd, ...overrides }),
    // The plug-in makes the script itself, from a plain module.
    outputOptions: (options) => ({ ...options, format: 'es', sourcemap: false }),
    renderChunk: {
      // Last, so that no other plug-in's output escapes the mending.
      order: 'post',
      async handler(code, chunk) {
        if (chunk.imports.length > 0)
          throw new BuildError('A board runs one script. Give each input a build of its own.');
        return { code: await compile(code), map: null };
      },
    },
  };
}
