import type { BoardProfile } from '../../boards/index.ts';
import { UserError } from '../errors.ts';
import { writeFileStatements } from '../link/statements.ts';
import { saveBackup } from './backup.ts';
import { sendWithEspruinoCli } from './espruino-cli.ts';
import { type Program, startAndConfirm } from './program.ts';
import { resetBoard } from './reset.ts';
import { BoardStorage, type FileSummary, footprint, matches } from './storage.ts';
import type { Target } from './target.ts';

const BOOT_FILE = '.bootcde';
/** Espruino runs the first in place of `.bootcde`, and resumes the second, which `save()` makes, alongside it. */
const RIVAL_BOOT_FILES = ['.bootrst', '.varimg'];
const STAGING_FILE = 'tickwork.new';
/** Storage keeps a blank header after its last file, and on a Bangle.js the launcher's entry needs room too. */
const SPARE_BYTES = 160;

/** Saves a program so that it survives a power cycle, and starts it. Returns the old program's backup folder, if any. */
export async function installInStorage(
  target: Target,
  program: Program,
  backupsFolder: string,
): Promise<string | undefined> {
  const storage = new BoardStorage(target.repl);
  const oldFiles = await summariseFiles(storage, replacedFiles(target.board));
  const canStage = await checkRoom(storage, program, oldFiles);
  const backup = await backUp(target, storage, oldFiles, backupsFolder);
  const whereBackupIs = backup ? `The old program is in ${backup}` : '';
  await explaining(
    canStage ? 'The saved program is untouched, and runs again after a restart.' : whereBackupIs,
    async () => {
      await resetBoard(target);
      await storage.erase(STAGING_FILE);
      if (canStage) await upload(target, storage, program, STAGING_FILE);
    },
  );
  await explaining(whereBackupIs, async () => {
    await (canStage ? promote(target, storage, program) : overwrite(target, storage, program));
    await listInLauncher(target.board, storage);
    await startAndConfirm(target.repl, program, () => target.repl.restart(loadStatement(target.board)));
  });
  return backup;
}

function replacedFiles({ programFile }: BoardProfile): string[] {
  return programFile === BOOT_FILE ? [BOOT_FILE, ...RIVAL_BOOT_FILES] : [programFile];
}

function loadStatement({ programFile }: BoardProfile): string {
  return programFile === BOOT_FILE ? 'load()' : `load(${JSON.stringify(programFile)})`;
}

async function summariseFiles(storage: BoardStorage, names: string[]): Promise<Map<string, FileSummary>> {
  const summaries = new Map<string, FileSummary>();
  for (const name of names) {
    const summary = await storage.summarise(name);
    if (summary) summaries.set(name, summary);
  }
  return summaries;
}

/** Refuses a program that does not fit. Otherwise says whether two copies of it fit beside the old one. */
async function checkRoom(
  storage: BoardStorage,
  program: Program,
  oldFiles: Map<string, FileSummary>,
): Promise<boolean> {
  const leftovers = await summariseFiles(storage, [STAGING_FILE]);
  const available = (await storage.availableBytes()) + totalFootprint(leftovers) - SPARE_BYTES;
  const needed = footprint(program.bytes.length);
  const afterErasing = Math.max(0, available + totalFootprint(oldFiles));
  if (needed > afterErasing) {
    throw new UserError(
      `The program does not fit: it needs ${needed} bytes, and other files leave ${afterErasing} in Storage.`,
    );
  }
  return 2 * needed <= available;
}

function totalFootprint(files: Map<string, FileSummary>): number {
  return [...files.values()].reduce((total, { size }) => total + footprint(size), 0);
}

async function backUp(
  { board, reporter }: Target,
  storage: BoardStorage,
  oldFiles: Map<string, FileSummary>,
  backupsFolder: string,
): Promise<string | undefined> {
  if (oldFiles.size === 0) return undefined;
  const contents = new Map<string, Buffer>();
  for (const [name, summary] of oldFiles) {
    contents.set(
      name,
      await storage.read(name, summary, (bytes) => reporter.progress(`Copying ${name}`, bytes / summary.size)),
    );
  }
  const folder = await saveBackup(backupsFolder, board, contents);
  reporter.note(`The old program is kept in ${folder}`);
  return folder;
}

async function upload(
  { repl, identity, reporter }: Target,
  storage: BoardStorage,
  program: Program,
  name: string,
): Promise<void> {
  await storage.makeRoom(footprint(program.bytes.length) + SPARE_BYTES);
  const statements = writeFileStatements(name, program.bytes);
  await sendWithEspruinoCli(repl.link, identity, statements, (fraction) => reporter.progress('Uploading', fraction));
  // A lost character can leave the REPL waiting for a closing quote.
  await repl.greet();
  await verify(storage, program, name);
}

async function verify(storage: BoardStorage, program: Program, name: string): Promise<void> {
  if (matches(await storage.summarise(name), program.bytes)) return;
  // What is there must not run at the next power-up.
  await storage.erase(name);
  throw new UserError('The upload was damaged on its way: the checksum does not match.');
}

async function promote({ board }: Target, storage: BoardStorage, program: Program): Promise<void> {
  // A compaction that a write sets off would move the file that is being read.
  await storage.makeRoom(footprint(program.bytes.length) + SPARE_BYTES);
  await storage.move(STAGING_FILE, board.programFile);
  await verify(storage, program, board.programFile);
  for (const name of replacedFiles(board)) if (name !== board.programFile) await storage.erase(name);
}

async function overwrite(target: Target, storage: BoardStorage, program: Program): Promise<void> {
  for (const name of replacedFiles(target.board)) await storage.erase(name);
  await upload(target, storage, program, target.board.programFile);
}

/** An entry that is already there may have been edited, so it stays. */
async function listInLauncher({ launcherFile, programFile }: BoardProfile, storage: BoardStorage): Promise<void> {
  if (!launcherFile || (await storage.summarise(launcherFile))) return;
  await storage.write(launcherFile, JSON.stringify({ id: 'tickwork', name: 'Tickwork', src: programFile }));
}

/** Adds to a failure what has become of the user's old program. */
async function explaining(consequence: string, step: () => Promise<void>): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!(error instanceof UserError) || consequence === '') throw error;
    throw new UserError(`${error.message.replace(/\.?$/, '.')} ${consequence}`, { cause: error });
  }
}
