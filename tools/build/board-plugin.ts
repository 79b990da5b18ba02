import { basename } from 'node:path';
import type { OutputAsset, OutputBundle, OutputChunk, OutputOptions, Plugin } from 'rollup';
import { compile, type Script } from './compile.ts';
import { BuildError } from './errors.ts';
import { applicationPlugin, LIBRARY_PREFIX, type Survey } from './link/application.ts';
import { isHarmless, linkedOutput, mappedChunk } from './link/bundle.ts';
import type { Target } from './target.ts';

export { type Target, usesNativeCore } from './target.ts';

/** The whole build for a board, as one Rollup plug-in. */
export function boardPlugin(target: Target): Plugin {
  let survey: Survey;
  let wantsMap: OutputOptions['sourcemap'];
  return {
    ...applicationPlugin(target.board.id, (result) => (survey = result)),
    onLog: (_level, log) => !isHarmless(log),
    outputOptions(options) {
      wantsMap = options.sourcemap;
      return { ...options, ...linkedOutput };
    },
    // Only here is the map of a chunk known, and no other plug-in's rendering can escape the mending.
    generateBundle: {
      order: 'pre',
      async handler(_options, output) {
        for (const chunk of Object.values(output).filter((file) => file.type === 'chunk')) {
          if (chunk.imports.some((id) => !id.startsWith(LIBRARY_PREFIX))) {
            throw new BuildError('A board runs one script. Give each input a build of its own.');
          }
          const script = await compile(mappedChunk(chunk), target);
          for (const warning of [...survey.warnings, ...script.warnings]) this.warn(warning);
          replaceChunk(chunk, script, output, Boolean(wantsMap));
        }
      },
    },
  };
}

function replaceChunk(chunk: OutputChunk, { code, map }: Script, output: OutputBundle, wantsMap: boolean): void {
  const mapFile = chunk.sourcemapFileName!;
  chunk.code = `${code}\n`;
  chunk.imports = [];
  if (wantsMap) {
    Object.assign(chunk.map!, JSON.parse(map), { file: basename(chunk.fileName) });
    (output[mapFile] as OutputAsset).source = chunk.map!.toString();
  } else {
    chunk.map = chunk.sourcemapFileName = null;
    delete output[mapFile];
  }
}
