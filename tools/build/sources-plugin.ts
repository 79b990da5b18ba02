import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import MagicString from 'magic-string';
import type { Plugin, TransformPluginContext } from 'rollup';
import { resolveBackEnd, type BackEnd } from './back-ends.ts';
import { BuildError } from './errors.ts';
import { isLibraryFile, isRuntimeFile, packageFile } from './paths.ts';
import { findFile, importFault, notFoundReason, resolveImport } from './resolve.ts';
import { checkSource } from './source/check.ts';
import { decodeSource } from './source/decode.ts';
import { loadSource, type Source } from './source/load.ts';
import { checkMethodUse, findMethodUse, type MethodUse } from './source/methods.ts';
import { supplyBuiltins } from './source/supply.ts';
import { encodeText } from './source/text.ts';

export interface SourceOptions {
  /** Where the result runs. Source is checked alike for both, and changed only for a board. */
  target: 'board' | 'host';
  /** The modules that run before the input, as package-relative or absolute paths. */
  preludes: string[];
  backEnd: BackEnd;
  keepExports?: boolean;
}

export const defaultPrelude = 'entries/prelude.ts';

/** Marks the made-up module that imports the preludes and then the input. */
const startSuffix = '?tickwork-start';

/** Finds, checks and strips the source files of a program. */
export function sourcesPlugin(options: SourceOptions): Plugin {
  return {
    name: 'tickwork',
    resolveId(specifier, importer) {
      if (importer === undefined) return findInput(specifier) + startSuffix;
      if (specifier.startsWith('#') && importer.startsWith(packageFile('.')))
        return resolveBackEnd(specifier, options.backEnd);
      return resolveImport(specifier, importer);
    },
    load: (id) => (id.endsWith(startSuffix) ? startModule(id.slice(0, -startSuffix.length), options) : undefined),
    async transform(loaded, id) {
      if (id.endsWith(startSuffix) || id.startsWith('\0')) return undefined;
      // Rollup reads every file as UTF-8. These characters are what it makes of any other encoding.
      const text = /[\0\uFFFD]/.test(loaded) ? decodeSource(await readFile(id), id) : loaded;
      const source = loadSource(
        id.endsWith('.json') && !text.includes('export default') ? `export default ${text}` : text,
        id,
      );
      // The build's own runtime tests for missing built-ins, and the simulator's stand-ins never reach a board.
      const isHostCode = id.startsWith(packageFile('hal/sim'));
      if (isRuntimeFile(id) || isHostCode) return { code: source.code, map: source.map };
      checkSource(source);
      await checkImports(source, this);
      // A host runs the source as it is, but must refuse what a board would.
      const { code, warnings } = adaptToBoard(source);
      if (!isLibraryFile(id)) warnings.forEach((warning) => this.warn(warning));
      return {
        code: options.target === 'board' ? code : source.code,
        map: source.map,
        meta: { methodUse: findMethodUse(source) },
      };
    },
    buildEnd(error) {
      if (error) return;
      const uses = [...this.getModuleIds()].map(
        (id) => [id, this.getModuleInfo(id)?.meta.methodUse as MethodUse | undefined] as const,
      );
      const usesIn = (library: boolean): MethodUse[] =>
        uses.flatMap(([id, use]) => (use && isLibraryFile(id) === library ? [use] : []));
      checkMethodUse(usesIn(true));
      checkMethodUse(usesIn(false));
    },
  };
}

function findInput(path: string): string {
  const file = findFile(resolve(path));
  if (!file) throw new BuildError(`Cannot find the application ${path}.`);
  if (!/\.[cm]?[jt]s$/i.test(file))
    throw new BuildError(`The application must be a .ts or .js file, which ${path} is not.`);
  return file;
}

function startModule(input: string, { preludes, keepExports }: SourceOptions): string {
  const imports = preludes.map((prelude) => `import ${JSON.stringify(packageFile(prelude))};`);
  return [...imports, `${keepExports ? 'export * from' : 'import'} ${JSON.stringify(input)};`].join('\n');
}

/** Done here rather than while resolving, where the line of the import is no longer known. */
async function checkImports(source: Source, context: TransformPluginContext): Promise<void> {
  for (const item of source.program.body) {
    if (!('source' in item) || !item.source) continue;
    const specifier = String(item.source.value);
    const fault = importFault(specifier);
    if (fault) throw new BuildError(fault, source.placeOf(item.source));
    const resolved = await context.resolve(specifier, source.file, { skipSelf: false });
    if (!resolved || resolved.external) throw new BuildError(notFoundReason(specifier), source.placeOf(item.source));
  }
}

function adaptToBoard(source: Source): { code: string; warnings: string[] } {
  const edits = new MagicString(source.code);
  const warnings = encodeText(source, edits);
  supplyBuiltins(source, edits);
  return { code: edits.toString(), warnings };
}
