/** The file that `--devices` names. It is the user's own code for the host, and may be TypeScript. */
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Plugin, rollup } from 'rollup';
import { resolveBackEnd } from '../build/back-ends.ts';
import { findFile, resolveImport } from '../build/resolve.ts';
import { decodeSource } from '../build/source/decode.ts';
import { stripTypes } from '../build/source/load.ts';
import { messageOf, UserError } from '../errors.ts';

const hostSources: Plugin = {
  name: 'tickwork-devices',
  resolveId(specifier, importer) {
    if (importer === undefined) return specifier;
    if (isBuiltin(specifier)) return false;
    if (specifier.startsWith('#')) return resolveBackEnd(specifier, 'portable');
    const source = resolveImport(specifier, importer);
    return source ?? { id: pathToFileURL(createRequire(importer).resolve(specifier)).href, external: true };
  },
  load(file) {
    this.addWatchFile(file);
    return decodeSource(readFileSync(file), file);
  },
  transform: (text, file) => stripTypes(file.endsWith('.json') ? `export default ${text}` : text, file),
};

/** Gives the file's default export, and the source files that it came from. */
export async function loadDevices(path: string): Promise<{ devices: unknown[]; files: string[] }> {
  try {
    const input = findFile(resolve(path));
    if (!input) throw new Error('there is no such file');
    const build = await rollup({ input, plugins: [hostSources], onwarn: () => undefined });
    const [{ code }] = (await build.generate({ format: 'es', inlineDynamicImports: true })).output;
    // A module is evaluated once for each address, and each run needs devices in their first state.
    const module = await import(`data:text/javascript,${encodeURIComponent(code)}#${crypto.randomUUID()}`);
    if (module.default === undefined) throw new Error('its default export must be a device, or an array of them');
    return { devices: [module.default].flat(), files: build.watchFiles };
  } catch (error) {
    throw new UserError(`--devices ${JSON.stringify(path)}: ${messageOf(error).split('\n')[0]}`);
  }
}
