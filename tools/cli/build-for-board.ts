import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard } from '../boards.ts';
import type { Target } from '../build/target.ts';
import type { BuildResult } from '../build/build.ts';

/** Builds an application, and tells the user of its warnings and its size on standard error. */
export async function buildAndAnnounce(options: Target & { app: string }): Promise<BuildResult> {
  // Loaded late, because the compilers take longer to load than most other commands take to run.
  const { buildApp } = await import('../build/build.ts');
  const result = await buildApp(options);
  announce(result, options.board);
  return result;
}

/** Likewise for the module that `require("tickwork")` loads. */
export async function buildModuleAndAnnounce(target: Target): Promise<BuildResult> {
  const { buildModule } = await import('../build/module.ts');
  const result = await buildModule(target);
  announce(result, target.board);
  return result;
}

function announce({ code, warnings }: BuildResult, board: BoardProfile): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const share = ((100 * code.length) / board.storageBytes).toFixed(1);
  console.error(
    `Built ${code.length} bytes for ${describeBoard(board)}: ${share} % of its ${board.storageBytes / 1024} KB of storage`,
  );
}
