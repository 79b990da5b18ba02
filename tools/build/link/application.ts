// Has Rollup join the application's files, and change nothing in them. Tickwork's own files are left as imports.
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import commonjsPlugin from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import type { InputOptions, Plugin } from 'rollup';
import type { BoardId } from '../../../boards/index.ts';
import { describe } from '../errors.ts';
import type { Mapped } from '../maps.ts';
import { isLibraryFile } from '../paths.ts';
import type { BoardModule, Bundle } from '../result.ts';
import { judge } from '../source/findings.ts';
import { isFirmwareModule } from '../source/firmware-modules.ts';
import { loadSource } from '../source/load.ts';
import { isTooLarge, readSource } from '../source/read.ts';
import { adaptFile, type ApplicationFile } from './application-file.ts';
import { bundle } from './bundle.ts';
import { libraryFile } from './library-files.ts';
import { findApplication, resolveImport } from '../resolve.ts';

/** What is known of an application once its files are read. */
export type Survey = Pick<Bundle, 'warnings' | 'boardModules' | 'files'>;

/** Before the path of one of Tickwork's files, in an import of the linked application. */
export const LIBRARY_PREFIX = 'tickwork:';

/** Marks the made-up module that imports the input, and so leaves its exports unused. */
const startSuffix = '?tickwork-start';
/** Marks the made-up module that lists the exports of one of Tickwork's files, so that Rollup can check their use. */
const exportsSuffix = '?exports';

// The package's types describe its CommonJS build, whose default export is one level down.
const commonjs = commonjsPlugin as unknown as typeof commonjsPlugin.default;

/** Joins the application in the file `app`. Without a board, it is for the simulator. */
export async function linkApplication(app: string, board?: BoardId): Promise<Survey & { linked: Mapped }> {
  let survey!: Survey;
  const plugin = applicationPlugin(board, (result) => (survey = result));
  const { linked, warnings } = await bundle({ input: app, plugins: [plugin] });
  return { ...survey, warnings: [...survey.warnings, ...warnings], linked };
}

export function applicationPlugin(board: BoardId | undefined, onSurvey: (survey: Survey) => void): Plugin {
  const entries = new Set<string>();
  const drivers = new Set<string>();
  return {
    name: 'tickwork',
    options: { order: 'post', handler: withPackagePlugins },
    resolveId(specifier, importer) {
      if (importer === undefined) {
        const entry = findApplication(specifier);
        entries.add(entry);
        return entry + startSuffix;
      }
      if (specifier.startsWith(LIBRARY_PREFIX)) return { id: specifier, external: true };
      if (specifier.endsWith(exportsSuffix)) return specifier;
      const file = specifier.includes('\0') ? undefined : resolveImport(specifier, importer);
      return file && isLibraryFile(file) && !entries.has(file) ? file + exportsSuffix : file;
    },
    load(id) {
      if (id.endsWith(startSuffix)) return `import ${JSON.stringify(id.slice(0, -startSuffix.length))};`;
      if (id.endsWith(exportsSuffix)) return exportsModule(id.slice(0, -exportsSuffix.length));
      // A huge file is not read. It is refused in the next hook, where Rollup leaves an error's message as it is.
      return isSourceFile(id) && isTooLarge(id) ? '' : undefined;
    },
    async transform(loaded, id) {
      if (!isSourceFile(id)) return undefined;
      // Rollup reads every file as UTF-8. These characters are what it makes of any other encoding.
      const text = /^$|[\0\uFFFD]/.test(loaded) && existsSync(id) ? readSource(id) : loaded;
      const isPlainJson = /\.json$/i.test(id) && !/^export default /m.test(text);
      const source = loadSource(isPlainJson ? `export default ${text.replace(/^\uFEFF/, '')}` : text, id);
      const role = { isEntry: entries.has(id), isDriver: drivers.has(id), board };
      const { code, map, ...tickwork } = await adaptFile(source, role, this);
      for (const driver of tickwork.drivers) drivers.add(driver);
      return { code, map, meta: { tickwork } };
    },
    buildEnd(error) {
      if (error) return;
      const files = [...this.getModuleIds()].filter((id) => this.getModuleInfo(id)?.meta.tickwork).sort();
      const adapted = files.map((id) => this.getModuleInfo(id)!.meta.tickwork as ApplicationFile);
      const cached = adapted.flatMap(({ cachedModules }) => cachedModules);
      const required = firstOfEachName(adapted.flatMap((file) => file.boardModules));
      const boardModules = required.filter(({ name }) => !cached.includes(name));
      const absent = boardModules.filter(({ name }) => !isFirmwareModule(name, board));
      onSurvey({
        files,
        boardModules,
        warnings: [...judge(adapted.map(({ report }) => report)), ...absent.map(absenceWarning)],
      });
    },
  };
}

/** Turns tree-shaking off, as it deletes endless loops and more, and adds Rollup's plug-ins for packages and CommonJS. */
async function withPackagePlugins(options: InputOptions): Promise<InputOptions> {
  const given = (await Promise.all([options.plugins as unknown].flat(Infinity))).flat(Infinity) as (
    Plugin | undefined
  )[];
  // One of the user's own would take Espruino's modules for missing files.
  const others = given.filter((plugin) => !plugin?.name?.startsWith('commonjs'));
  const extensions = ['.js', '.cjs', '.mjs', '.ts', '.cts', '.mts'];
  const converter = commonjs({
    extensions: extensions.flatMap((extension) => [extension, extension.toUpperCase()]),
    ignore: (name) => !isAbsolute(name),
    ignoreDynamicRequires: true,
    ignoreGlobal: true,
    requireReturnsDefault: 'namespace',
    // A module runs at its first `require`, as on a board.
    strictRequires: true,
    transformMixedEsModules: true,
  });
  const plugins = [...others, nodeResolve({ preferBuiltins: false }), converter];
  const addResolver = converter.options as (options: InputOptions) => InputOptions;
  return addResolver({ ...options, treeshake: false, plugins });
}

function isSourceFile(id: string): boolean {
  return isAbsolute(id) && !/\?[\w-]+$/.test(id);
}

function exportsModule(file: string): string {
  return `export { ${libraryFile(file).exports.join()} } from ${JSON.stringify(LIBRARY_PREFIX + file)};`;
}

function firstOfEachName(modules: BoardModule[]): BoardModule[] {
  return modules.filter((module) => modules.find(({ name }) => name === module.name) === module);
}

function absenceWarning({ name, place }: BoardModule): string {
  const reason = `The module "${name}" is neither in a modules folder nor in this board's firmware, so it must be in the board's Storage.`;
  return describe(/^[\w.-]+$/.test(name) ? `${reason} To bundle it, run: tickwork add ${name}` : reason, place);
}
