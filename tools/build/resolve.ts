import { existsSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { BuildError } from './errors.ts';
import { packageFile } from './paths.ts';

/** The file that an import names, or nothing when it is not a path or a part of this package. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  const entry = /^tickwork(?:\/([\w-]+))?$/.exec(specifier);
  if (entry) return findFile(packageFile(`entries/${entry[1] ?? 'index'}.ts`));
  if (!isPath(specifier)) return undefined;
  return findFile(resolve(dirname(importer), specifier));
}

/** Why an import can never work on a board. */
export function importFault(specifier: string): string | undefined {
  if (/^tickwork\/(testing|rollup)$/.test(specifier)) return `"${specifier}" runs only on a computer, not on a board.`;
  if (!isBuiltin(specifier)) return undefined;
  return `"${specifier}" is a Node module, which a board does not have. Espruino's own modules are loaded with require().`;
}

export function notFoundReason(specifier: string): string {
  if (isPath(specifier) || specifier.startsWith('tickwork/')) return `Cannot find "${specifier}".`;
  return `Cannot find "${specifier}". Import a file by its path, install the package, or load an Espruino module with require("${specifier}").`;
}

export function isPath(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
}

/** Tries what TypeScript tries. The real path is returned so that no file is bundled twice. */
export function findFile(path: string): string | undefined {
  const found = [
    path,
    path.replace(/\.(m?)js$/, '.$1ts'),
    `${path}.ts`,
    `${path}.js`,
    `${path}/index.ts`,
    `${path}/index.js`,
  ].find((candidate) => existsSync(candidate) && statSync(candidate).isFile());
  return found && realpathSync(found);
}

/** A driver is in a folder named `modules`, beside the file that requires it or further up. */
export function findDriver(name: string, importer: string): string | undefined {
  if (name.split('/').includes('..')) return undefined;
  for (let folder = dirname(importer); ; folder = dirname(folder)) {
    const path = join(folder, 'modules', name);
    const found = findFile(path) ?? findFile(`${path}.min.js`);
    if (found || folder === dirname(folder)) return found;
  }
}

export function isPackageFile(file: string): boolean {
  return file.split(sep).includes('node_modules');
}

export function findApplication(path: string): string {
  const file = findFile(resolve(path));
  if (!file) throw new BuildError(`Cannot find the application ${path}.`);
  if (!/\.[cm]?[jt]s$/i.test(file))
    throw new BuildError(`The application must be a .ts or .js file, which ${path} is not.`);
  return file;
}
