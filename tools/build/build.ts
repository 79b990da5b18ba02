import { compile } from './compile.ts';
import { linkApplication } from './link/application.ts';
import type { BuildResult } from './result.ts';
import type { Target } from './target.ts';

export { BuildError } from './errors.ts';
export type { BuildResult };

/** Builds the application in the file `app` for a board, with as much of Tickwork as it uses. */
export async function buildApp({ app, ...target }: Target & { app: string }): Promise<BuildResult> {
  const { linked, ...survey } = await linkApplication(app, target.board.id);
  const script = await compile(linked, target);
  return { ...survey, ...script, warnings: [...survey.warnings, ...script.warnings] };
}
