import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard } from '../boards.ts';

/** Builds an application, and tells the user of its warnings and its size on standard error. */
export async function buildForBoard(app: string, board: BoardProfile, portable?: boolean): Promise<string> {
  // Loaded late, because the compilers take longer to load than most other commands take to run.
  const { buildApp } = await import('../build/build.ts');
  const { code, warnings } = await buildApp({ app, board, portable });
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const share = ((100 * code.length) / board.storageBytes).toFixed(1);
  console.error(`Built ${code.length} bytes for ${describeBoard(board)}: ${share} % of its ${board.storageBytes / 1024} KB of storage`);
  return code;
}
