import { boardPlugin, type Target } from './board-plugin.ts';
import { bundle } from './bundle.ts';

export { BuildError } from './errors.ts';

export interface BuildResult {
  /** One statement of printable ASCII. */
  code: string;
  warnings: string[];
}

/** Builds the application in the file `app`, with the kernel, for a board. */
export async function buildApp({ app, ...target }: Target & { app: string }): Promise<BuildResult> {
  const { chunk, warnings } = await bundle(app, boardPlugin(target));
  return { code: chunk.code.trimEnd(), warnings };
}
