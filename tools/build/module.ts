import { statement } from './ast.ts';
import { finishLibrary, loadLibrary, toScript } from './compile.ts';
import { withKernel } from './link/boundary.ts';
import { libraryFile } from './link/library-files.ts';
import { packageFile } from './paths.ts';
import type { BuildResult } from './result.ts';
import { shrink } from './shrink/shrink.ts';
import type { Target } from './target.ts';

/** Builds a plain Espruino module that boots the kernel and puts the native API on `exports`. */
export async function buildModule(target: Target): Promise<BuildResult> {
  const file = packageFile('entries/index.ts');
  const names = libraryFile(file).exports;
  const imports = names.map((name) => ({ file, name, local: name }));
  const { library, exported } = await loadLibrary(withKernel({ files: [file], imports }), target);
  library.body.push(...names.map((name) => statement`exports.${name} = ${exported.get(name)!};`));
  const script = toScript([finishLibrary(shrink(library, undefined, new Set()))]);
  return { ...script, warnings: [], boardModules: [], files: [] };
}
