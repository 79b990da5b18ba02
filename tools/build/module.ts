import { boardPlugin, type Target } from './board-plugin.ts';
import type { BuildResult } from './build.ts';
import { bundle } from './bundle.ts';
import { packageFile } from './paths.ts';

/** Builds a plain Espruino module that boots the kernel and puts the native API on `exports`. */
export async function buildModule(target: Target): Promise<BuildResult> {
  const { chunk, warnings } = await bundle(packageFile('entries/index.ts'), boardPlugin(target, { keepExports: true }));
  return { code: chunk.code.trimEnd(), warnings };
}
