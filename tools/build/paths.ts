import { existsSync, realpathSync } from 'node:fs';
import { dirname, extname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = realpathSync(fileURLToPath(import.meta.url));

/** The tools run from `tools/` or from `dist/tools/`, so the depth of this file is not fixed. */
function findPackageRoot(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) && existsSync(join(folder, 'types'));
  return isRoot ? folder : findPackageRoot(dirname(folder));
}

const packageRoot = findPackageRoot(dirname(thisFile));
const runtimeFolder = join(dirname(thisFile), 'runtime');

/** The absolute path of a file of the running copy. An absolute path is left as it is. */
export function packageFile(path: string): string {
  return resolve(packageRoot, path);
}

/** A module of the code that the build adds to a script. */
export function runtimeFile(name: string): string {
  return join(runtimeFolder, name + extname(thisFile));
}

export function isRuntimeFile(file: string): boolean {
  return file.startsWith(runtimeFolder + sep);
}

/** Whether a file is part of the kernel and its layers, rather than of an application. */
export function isLibraryFile(file: string): boolean {
  const isIn = (folder: string): boolean => file.startsWith(packageFile(folder) + sep);
  return ['entries', 'firmware', 'hal'].some(isIn);
}
