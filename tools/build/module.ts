import { boardPlugin, type Target } from './board-plugin.ts';
import { type BuildResult, resultOf } from './build.ts';
import { bundle } from './bundle.ts';
import { packageFile } from './paths.ts';

/** Builds a plain Espruino module that boots the kernel and puts the native API on `exports`. */
export async function buildModule(target: Target): Promise<BuildResult> {
  return resultOf(await bundle(packageFile('entries/index.ts'), boardPlugin(target, { keepExports: true })));
}
