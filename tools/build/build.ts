import { boardPlugin, type Target } from './board-plugin.ts';
import { bundle } from './bundle.ts';
import type { BuildResult } from './result.ts';

export { BuildError } from './errors.ts';
export type { BuildResult };

/** Builds the application in the file `app`, with the kernel, for a board. */
export async function buildApp({ app, ...target }: Target & { app: string }): Promise<BuildResult> {
  return resultOf(await bundle(app, boardPlugin(target)));
}

export function resultOf({ chunk, warnings }: Awaited<ReturnType<typeof bundle>>): BuildResult {
  const code = chunk.code.trimEnd();
  const map = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });
  const files = chunk.moduleIds.filter((id) => !id.includes('?'));
  return { code, parts: [code.slice(0, -'.call();'.length)], map, warnings, boardModules: [], files };
}
