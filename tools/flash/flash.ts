import { resolve } from 'node:path';
import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard } from '../boards.ts';
import type { Repl } from '../link/repl.ts';
import { identify } from './identify.ts';
import { checkFitsBoard, createProgram } from './program.ts';
import type { Reporter, Target } from './target.ts';
import { runFromRam } from './to-ram.ts';
import { installInStorage } from './to-storage.ts';

export interface FlashOptions {
  /** A built script. */
  readonly code: string;
  readonly board: BoardProfile;
  /** Run from RAM, and leave Storage alone. */
  readonly ram?: boolean;
  /** By default `.tickwork/backups` in the working folder. */
  readonly backupsFolder?: string;
  readonly reporter?: Reporter;
}

export interface FlashResult {
  /** The folder that holds the replaced program, if there was one. */
  readonly backup?: string;
}

const SILENT: Reporter = { note: () => undefined, progress: () => undefined };

/**
 * Puts a script on a board, and resolves once the board has confirmed that it is running. The link stays open, and
 * `repl.onOutput` gives the program's output from its first line.
 */
export async function flash(repl: Repl, options: FlashOptions): Promise<FlashResult> {
  const { code, board, ram, backupsFolder = resolve('.tickwork', 'backups'), reporter = SILENT } = options;
  const program = createProgram(code);
  if (!ram) checkFitsBoard(program, board);
  const target = await connect(repl, board, reporter);
  if (!ram) return { backup: await installInStorage(target, program, backupsFolder) };
  await runFromRam(target, program);
  return {};
}

/** Gets a board's attention, and makes sure that it is the expected one. Its program keeps running. */
export async function connect(repl: Repl, board: BoardProfile, reporter: Reporter): Promise<Target> {
  await repl.greet();
  const identity = await identify(repl, board);
  reporter.note(`Found ${describeBoard(board)}, firmware ${identity.version}, on ${repl.link.port}`);
  return { board, identity, repl, reporter };
}
