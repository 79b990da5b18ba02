import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard } from '../boards.ts';
import { UserError } from '../errors.ts';
import type { Repl } from '../link/repl.ts';
import { BACKUPS_FOLDER } from './backup.ts';
import { identify } from './identify.ts';
import { checkModules } from './modules.ts';
import { checkFitsBoard, createProgram, type Program, type Script } from './program.ts';
import { StartError } from './start.ts';
import type { Reporter, Target } from './target.ts';
import { runFromRam } from './to-ram.ts';
import { installInStorage, type Outcome } from './to-storage.ts';

export interface FlashOptions extends Script {
  readonly board: BoardProfile;
  /** Run from RAM, and leave Storage alone. */
  readonly ram?: boolean;
  /** Go ahead with a program that lacks a module, or does not confirm that it runs. */
  readonly force?: boolean;
  /** By default `.tickwork/backups` in the working folder. */
  readonly backupsFolder?: string;
  readonly reporter?: Reporter;
}

const SILENT: Reporter = { note: () => undefined, progress: () => undefined };

/** Puts a script on a board, and resolves once the board has confirmed that it is running. The link stays open. */
export async function flash(repl: Repl, options: FlashOptions): Promise<Outcome> {
  const { board, ram, force, backupsFolder = BACKUPS_FOLDER, reporter = SILENT, ...script } = options;
  const program = createProgram(script);
  if (!ram) checkFitsBoard(program, board);
  const target = await connect(repl, board, reporter);
  if (!force) await repl.despiteFullRam(() => checkModules(target, program.boardModules));
  return ram ? tryInRam(target, program, force) : installInStorage(target, program, { backupsFolder, force });
}

/** Gets a board's attention, and makes sure that it is the expected one. Its program keeps running. */
export async function connect(repl: Repl, board: BoardProfile, reporter: Reporter = SILENT): Promise<Target> {
  await repl.greet();
  const identity = await repl.despiteFullRam(() => identify(repl, board));
  reporter.note(`Found ${describeBoard(board)}, firmware ${identity.version}, on ${repl.link.port}`);
  return { board, identity, repl, reporter };
}

/** A program that fails gives the board back to the saved one. */
async function tryInRam(target: Target, program: Program, force?: boolean): Promise<Outcome> {
  try {
    return { doubt: await runFromRam(target, program, { force }) };
  } catch (error) {
    if (error instanceof StartError) await target.repl.restart('load()').catch(ignoreUserError);
    throw error;
  }
}

/** For a second failure, when the first is the one to tell of. */
function ignoreUserError(error: unknown): void {
  if (!(error instanceof UserError)) throw error;
}
