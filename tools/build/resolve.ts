import { existsSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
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
  return `Cannot find "${specifier}". Import a file by its path, or load an Espruino module with require("${specifier}").`;
}

function isPath(specifier: string): boolean {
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
