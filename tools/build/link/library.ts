import type { Plugin } from 'rollup';
import type { BoardId } from '../../../boards/index.ts';
import { type BackEnd, resolveBackEnd } from '../back-ends.ts';
import type { Mapped } from '../maps.ts';
import { judge } from '../source/findings.ts';
import { bundle } from './bundle.ts';
import { libraryFile } from './library-files.ts';
import { resolveImport } from '../resolve.ts';

/** One export of one of Tickwork's files, and the name under which it is wanted. */
export interface LibraryImport {
  file: string;
  name: string;
  local: string;
}

export interface LibraryRequest {
  /** The files to run, in order, whether or not anything is taken from them. */
  files: string[];
  imports: LibraryImport[];
}

const startId = '\0tickwork-library';

/** Bundles the part of Tickwork that is asked for, as a module that exports each import under its `local` name. */
export async function linkLibrary(request: LibraryRequest, backEnd: BackEnd, board?: BoardId): Promise<Mapped> {
  const plugins = [libraryPlugin(request, backEnd, board)];
  return (await bundle({ input: startId, plugins, treeshake: { tryCatchDeoptimization: false } })).linked;
}

function libraryPlugin(request: LibraryRequest, backEnd: BackEnd, board?: BoardId): Plugin {
  return {
    name: 'tickwork',
    resolveId(specifier, importer) {
      if (importer === undefined) return specifier;
      return specifier.startsWith('#') ? resolveBackEnd(specifier, backEnd, board) : resolveImport(specifier, importer);
    },
    load(id) {
      if (id === startId) return startModule(request);
      const { code, map } = libraryFile(id)[backEnd === 'sim' ? 'forHost' : 'forBoard'];
      return { code, map: { ...JSON.parse(map), sources: [id] } };
    },
    buildEnd(error) {
      if (!error) judge([...this.getModuleIds()].filter((id) => id !== startId).map((id) => libraryFile(id).report));
    },
  };
}

function startModule({ files, imports }: LibraryRequest): string {
  return [
    ...files.map((file) => `import ${JSON.stringify(file)};`),
    ...imports.map(({ file, name, local }) => `export { ${name} as ${local} } from ${JSON.stringify(file)};`),
  ].join('\n');
}
