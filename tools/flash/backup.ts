import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { BOARDS, type BoardProfile } from '../../boards/index.ts';
import { messageOf, UserError } from '../errors.ts';
import { eraseFileStatement, writeFileStatements } from '../link/statements.ts';
import { type Files, programFileNames } from './saved-program.ts';

export const BACKUPS_FOLDER = join('.tickwork', 'backups');
const RESTORE_SCRIPT = 'restore.js';
/** As in `20270101T120000Z-pico-a1B2c3`. */
const FOLDER_NAME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)Z-(\w+)-/;
const SAVED_FILES = [...new Set(BOARDS.flatMap(programFileNames))];

export interface Backup {
  readonly folder: string;
  readonly files: Files;
  /** Both come from the folder's name, so a renamed backup has neither. */
  readonly board?: BoardProfile;
  readonly time?: Date;
}

/** Writes files from a board into a new folder, with a script that puts them back. Returns the folder. */
export async function saveBackup(parent: string, board: BoardProfile, files: Files): Promise<string> {
  try {
    await mkdir(parent, { recursive: true });
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    const folder = await mkdtemp(resolve(parent, `${time}-${board.id}-`));
    for (const [name, contents] of files) await writeFile(join(folder, visibleName(name)), contents, { flush: true });
    await writeFile(join(folder, RESTORE_SCRIPT), restoreScript(board, files), { flush: true });
    return folder;
  } catch (error) {
    throw new UserError(`Cannot keep a copy of the old program, so the board was left alone: ${messageOf(error)}`);
  }
}

/** The folders of all backups, oldest first. */
export function listBackups(parent = BACKUPS_FOLDER): string[] {
  if (!isFolder(parent)) return [];
  return readdirSync(parent)
    .sort()
    .map((name) => join(parent, name))
    .filter(isFolder);
}

/** The folder that a user means: by its path, that of its `restore.js`, its name, or the start or end of its name. */
export function findBackup(text: string, parent = BACKUPS_FOLDER): string {
  const wanted = text.trim();
  const named = listBackups(parent).filter((folder) => wanted !== '' && isShortFor(wanted, basename(folder)));
  if (named.length === 1) return named[0];
  if (isFolder(wanted)) return wanted;
  if (basename(wanted) === RESTORE_SCRIPT && existsSync(wanted)) return dirname(wanted);
  const problem = named.length === 0 ? 'There is no backup' : `${named.length} backups match`;
  throw new UserError(`${problem} ${JSON.stringify(text)}. "tickwork restore" lists them.`);
}

/** Reads a backup. Its `restore.js` holds a second copy of every byte, against which the files are checked. */
export function readBackup(folder: string): Backup {
  const files = new Map<string, Buffer>();
  for (const name of SAVED_FILES) {
    const contents = readIfThere(join(folder, visibleName(name)));
    if (contents) files.set(name, contents);
  }
  const script = readIfThere(join(folder, RESTORE_SCRIPT));
  if (files.size === 0 && !script) throw new UserError(`${folder} is not a backup: it holds no saved program.`);
  const isEmpty = [...files.values()].some(({ length }) => length === 0);
  if (files.size === 0 || isEmpty || (script && !agree(files, script))) {
    throw new UserError(
      `The backup ${folder} is damaged: its files are missing, empty or differ from the copy in ${RESTORE_SCRIPT}. ` +
        `If you changed one on purpose, remove ${RESTORE_SCRIPT}.`,
    );
  }
  return { folder, files, ...readFolderName(basename(resolve(folder))) };
}

function isShortFor(text: string, name: string): boolean {
  return name.startsWith(text) || name.endsWith(`-${text}`);
}

function readFolderName(name: string): Pick<Backup, 'board' | 'time'> {
  const [matched, year, month, day, hour, minute, second, id] = FOLDER_NAME.exec(name) ?? [];
  if (!matched) return {};
  const time = new Date(Date.UTC(+year, +month - 1, +day, +hour, +minute, +second));
  return { time, board: BOARDS.find((board) => board.id === id) };
}

function agree(files: Files, script: Buffer): boolean {
  const writes = (lines: string[]): string =>
    lines
      .filter((line) => line.includes('.write('))
      .sort()
      .join('\n');
  const lines = script
    .toString()
    .split('\n')
    .map((line) => line.trim());
  return writes(lines) === writes(writeStatements(files));
}

function restoreScript(board: BoardProfile, files: Files): string {
  return [
    `// Puts the saved program back on the ${board.name}. Send it to RAM, then restart the board.`,
    ...(files.has(board.programFile) ? [] : [eraseFileStatement(board.programFile)]),
    ...writeStatements(files),
    '',
  ].join('\n');
}

function writeStatements(files: Files): string[] {
  return [...files].flatMap(([name, contents]) => writeFileStatements(name, contents));
}

/** Without the leading dot, which would hide the file. */
function visibleName(name: string): string {
  return name.replace(/^\./, '');
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return existsSync(path) ? readFileSync(path) : undefined;
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
