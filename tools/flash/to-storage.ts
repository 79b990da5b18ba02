import { UserError } from '../errors.ts';
import { putProgramFirst } from './arrange.ts';
import { saveBackup } from './backup.ts';
import type { Program } from './program.ts';
import { resetBoard, START_FEEDING } from './reset.ts';
import { type Files, SavedProgram, STAGING_FILE } from './saved-program.ts';
import { confirm, prove, StartError, startUnproved } from './start.ts';
import type { Target } from './target.ts';

/** A program that moves the console after its start-up must not do so on trial, or it could not then be saved. */
const KEEP_CONSOLE = 'Serial.prototype.setConsole=E.setConsole=function(){}';

export interface InstallOptions {
  readonly backupsFolder: string;
  /** Save the program without a trial, and whether or not it confirms. */
  readonly force?: boolean;
}

export interface Outcome {
  /** The folder that holds the replaced program, if there was one. */
  readonly backup?: string;
  /** Why a forced or restored program is not known to be running. */
  readonly doubt?: string;
}

/** Tries a program out, saves it so that it survives a power cycle, and starts it. */
export function installInStorage(target: Target, program: Program, options: InstallOptions): Promise<Outcome> {
  return replaceSavedProgram(target, [program.bytes], options.backupsFolder, async (saved) => {
    await saved.stage(program.bytes);
    if (!options.force) await tryOut(target, program);
    await saved.promote(program.bytes);
    await putProgramFirst(
      target,
      program.boardModules?.map(({ name }) => name),
    );
    if (options.force) return startUnproved(target, program, () => saved.start());
    await confirm(target, program, () => saved.start());
    return undefined;
  });
}

/** Makes the files of a backup the saved program, and starts it. */
export function restoreToStorage(target: Target, files: Files, backupsFolder: string): Promise<Outcome> {
  return replaceSavedProgram(target, [...files.values()], backupsFolder, async (saved) => {
    await saved.write(files);
    await putProgramFirst(target);
    // It may be anyone's code, which leaves no stamp.
    return startUnproved(target, undefined, () => saved.start());
  });
}

/**
 * Runs a program from the staging file, where it takes little RAM, and leaves the saved one alone. Returns false,
 * having run nothing, if there is no room for it. The caller erases the file when it has done.
 */
export async function runFromStagingFile(target: Target, program: Program): Promise<boolean> {
  const saved = new SavedProgram(target);
  await resetBoard(target);
  if (!(await saved.hasRoomToStage(program.bytes))) return false;
  await saved.stage(program.bytes);
  await proveStaged(target, program);
  return true;
}

async function tryOut(target: Target, program: Program): Promise<void> {
  target.reporter.note('Trying the program before it replaces the saved one');
  await proveStaged(target, program);
  await resetBoard(target);
}

function proveStaged(target: Target, program: Program): Promise<void> {
  const file = JSON.stringify(STAGING_FILE);
  const start = async (): Promise<void> => {
    await target.repl.restart(`E.kickWatchdog();load(${file})`);
    await target.repl.run(START_FEEDING);
  };
  return prove(target, program, { start, witness: `global.__FILE__===${file}`, afterHooks: KEEP_CONSOLE });
}

/** Keeps a backup before `replace` runs. If that fails, it says what has become of the old program. */
async function replaceSavedProgram(
  target: Target,
  contents: Buffer[],
  backupsFolder: string,
  replace: (saved: SavedProgram) => Promise<string | undefined>,
): Promise<Outcome> {
  const saved = new SavedProgram(target);
  const oldFiles = await target.repl.despiteFullRam(async () => {
    await saved.checkRoom(contents);
    return saved.read();
  });
  const backup = oldFiles.size > 0 ? await saveBackup(backupsFolder, target.board, oldFiles) : undefined;
  if (backup) target.reporter.note(`The old program is kept in ${backup}`);
  try {
    await resetBoard(target);
    return { backup, doubt: await replace(saved) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const isBack = error instanceof StartError && (await goBack(target, saved, oldFiles));
    throw new UserError(joinSentences(error.message, describeFate(saved, isBack, backup)), { cause: error });
  }
}

/** Starts the old program again, after writing it back if it had to give way. Says whether that worked. */
async function goBack(target: Target, saved: SavedProgram, oldFiles: Files): Promise<boolean> {
  try {
    await resetBoard(target);
    await saved.discardStaged();
    if (!saved.isUntouched) {
      target.reporter.note('Putting the old program back');
      await saved.write(oldFiles);
      await putProgramFirst(target);
    }
    await (oldFiles.size > 0 ? saved.start() : target.repl.restart('load()'));
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

function describeFate(saved: SavedProgram, isBack: boolean, backup: string | undefined): string {
  if (isBack) return backup ? 'It was not saved, and the old program is running again.' : 'It was not saved.';
  if (!backup) return '';
  if (saved.isUntouched) return 'The saved program is untouched, and runs again after a restart.';
  return `The old program is in ${backup}, and "tickwork restore" puts it back.`;
}

/** The first may end in a stack trace. */
function joinSentences(first: string, second: string): string {
  if (second === '') return first;
  return first.includes('\n') ? `${first}\n${second}` : `${first.replace(/\.?$/, '.')} ${second}`;
}
