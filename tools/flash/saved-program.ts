import type { BoardProfile } from '../../boards/index.ts';
import { UserError } from '../errors.ts';
import { NoAnswerError } from '../link/repl.ts';
import { writeFileStatements } from '../link/statements.ts';
import { BoardStorage, footprint, matches, SPARE_BYTES } from './storage.ts';
import type { Target } from './target.ts';
import { upload } from './upload.ts';

export const BOOT_FILE = '.bootcde';
/** Espruino runs the first in place of `.bootcde`, and resumes the second, which `save()` makes, alongside it. */
const RIVAL_BOOT_FILES = ['.bootrst', '.varimg'];
/** Holds an upload until it is known to be good. Nothing runs it at power-up. */
export const STAGING_FILE = 'tickwork.new';

/** The contents of Storage files, by name. */
export type Files = ReadonlyMap<string, Buffer>;

/** The files that can make up a board's saved program. */
export function programFileNames({ programFile }: BoardProfile): string[] {
  return programFile === BOOT_FILE ? [BOOT_FILE, ...RIVAL_BOOT_FILES] : [programFile];
}

/** The program that a board starts by itself, and the steps that replace it. Stop the running program first. */
export class SavedProgram {
  /** Whether the files are still as they were found. */
  isUntouched = true;
  private readonly target: Target;
  private readonly storage: BoardStorage;
  private readonly names: string[];

  constructor(target: Target) {
    this.target = target;
    this.storage = new BoardStorage(target.repl);
    this.names = programFileNames(target.board);
  }

  async read(): Promise<Files> {
    const files = new Map<string, Buffer>();
    for (const name of this.names) {
      const summary = await this.storage.summarise(name);
      if (!summary) continue;
      const onProgress = (bytes: number): void =>
        this.target.reporter.progress(`Copying ${name}`, bytes / summary.size);
      files.set(name, await this.storage.read(name, summary, onProgress));
    }
    return files;
  }

  /** Refuses files that would not fit even in place of the saved ones. */
  async checkRoom(contents: Buffer[]): Promise<void> {
    const needed = contents.reduce((total, { length }) => total + footprint(length), 0);
    const room = Math.max(0, await this.roomWithout([STAGING_FILE, ...this.names]));
    if (needed <= room) return;
    throw new UserError(
      `The program does not fit: it needs ${needed} bytes, and other files leave ${room} in Storage.`,
    );
  }

  /** Whether `stage` would leave the saved program alone. */
  hasRoomToStage(contents: Buffer): Promise<boolean> {
    return this.fits(contents, [STAGING_FILE]);
  }

  /** Uploads to the staging file. The saved program gives way only if there is no room for both. */
  async stage(contents: Buffer): Promise<void> {
    await this.discardStaged();
    if (!(await this.fits(contents, []))) await this.eraseAllBut([]);
    await this.upload(STAGING_FILE, contents);
  }

  discardStaged(): Promise<void> {
    return this.storage.erase(STAGING_FILE);
  }

  /** Makes the staged file the saved program. */
  async promote(contents: Buffer): Promise<void> {
    const { programFile } = this.target.board;
    await this.moveStaged(programFile, contents);
    await this.eraseAllBut([programFile]);
    await this.listInLauncher();
  }

  /** Makes these files, and no others, the saved program. */
  async write(files: Files): Promise<void> {
    await this.discardStaged();
    const canStage = await this.fits(Buffer.concat([...files.values(), ...files.values()]), []);
    if (!canStage) await this.eraseAllBut([]);
    for (const [name, contents] of files) {
      await this.upload(canStage ? STAGING_FILE : name, contents);
      if (canStage) await this.moveStaged(name, contents);
    }
    await this.eraseAllBut([...files.keys()]);
    if (files.size > 0) await this.listInLauncher();
  }

  /** Restarts the interpreter, which runs the saved program. */
  start(): Promise<void> {
    const { programFile } = this.target.board;
    return this.target.repl.restart(programFile === BOOT_FILE ? 'load()' : `load(${JSON.stringify(programFile)})`);
  }

  /** With no room for a second copy, or if a trial run has erased the staged one, the contents go up once more. */
  private async moveStaged(name: string, contents: Buffer): Promise<void> {
    const canMove =
      matches(await this.storage.summarise(STAGING_FILE), contents) && (await this.fits(contents, [name]));
    this.isUntouched = false;
    if (canMove) return this.storage.move(STAGING_FILE, name);
    await this.discardStaged();
    await this.storage.erase(name);
    if (!(await this.fits(contents, []))) await this.eraseAllBut([]);
    await this.upload(name, contents);
  }

  private async eraseAllBut(kept: string[]): Promise<void> {
    this.isUntouched = false;
    for (const name of this.names) if (!kept.includes(name)) await this.storage.erase(name);
  }

  private async upload(name: string, contents: Buffer): Promise<void> {
    await this.storage.makeRoom(footprint(contents.length));
    try {
      const isWhole = async (): Promise<boolean> => matches(await this.storage.summarise(name), contents);
      await upload(this.target, writeFileStatements(name, contents), isWhole);
    } catch (error) {
      // What is there must not run at the next power-up. The board may be past answering, so this only tries.
      if (!(error instanceof NoAnswerError)) await this.storage.erase(name).catch(() => undefined);
      throw error;
    }
  }

  private async fits(contents: Buffer, replaced: string[]): Promise<boolean> {
    return footprint(contents.length) <= (await this.roomWithout(replaced));
  }

  private async roomWithout(names: string[]): Promise<number> {
    let room = (await this.storage.availableBytes()) - SPARE_BYTES;
    for (const name of names) {
      const summary = await this.storage.summarise(name);
      if (summary) room += footprint(summary.size);
    }
    return room;
  }

  /** An entry that is already there may have been edited, so it stays. */
  private async listInLauncher(): Promise<void> {
    const { launcherFile, programFile } = this.target.board;
    if (!launcherFile || (await this.storage.summarise(launcherFile))) return;
    await this.storage.write(launcherFile, JSON.stringify({ id: 'tickwork', name: 'Tickwork', src: programFile }));
  }
}
