import type { BoardProfile } from '../../boards/index.ts';
import { describeBoard } from '../boards.ts';
import { UserError } from '../errors.ts';
import type { Repl } from '../link/repl.ts';
import { type Backup, BACKUPS_FOLDER } from './backup.ts';
import { connect } from './flash.ts';
import { programFileNames } from './saved-program.ts';
import type { Reporter } from './target.ts';
import { type Outcome, restoreToStorage } from './to-storage.ts';

export interface RestoreOptions {
  readonly backup: Backup;
  readonly board: BoardProfile;
  /** Where the program that is on the board now is kept. */
  readonly backupsFolder?: string;
  readonly reporter?: Reporter;
}

/** The board that a backup is to go on. One that the user names must be the one that it came from. */
export function boardFor({ folder, files, board: origin }: Backup, named?: BoardProfile): BoardProfile {
  const board = named ?? origin;
  if (!board) throw new UserError(`The name of ${folder} does not say which board it came from. Use --board.`);
  const names = programFileNames(board);
  if ((origin ?? board) === board && [...files.keys()].every((name) => names.includes(name))) return board;
  const source = origin ? describeBoard(origin) : 'another kind of board';
  throw new UserError(`The backup came from ${source}, so it cannot go on ${describeBoard(board)}.`);
}

/** Makes a backup the saved program again, byte for byte, and starts it. */
export async function restore(
  repl: Repl,
  { backup, board, backupsFolder = BACKUPS_FOLDER, reporter }: RestoreOptions,
): Promise<Outcome> {
  return restoreToStorage(await connect(repl, board, reporter), backup.files, backupsFolder);
}
