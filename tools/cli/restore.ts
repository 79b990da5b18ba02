import { basename } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../errors.ts';
import { BACKUPS_FOLDER, findBackup, listBackups, readBackup } from '../flash/backup.ts';
import { boardFor, restore } from '../flash/restore.ts';
import { boardOption, portOption } from './options.ts';
import { type BoardOptions, withBoard } from './with-board.ts';

export function registerRestore(program: Command): void {
  program
    .command('restore')
    .description('list the backups that flash has made, or put one back on its board')
    .argument('[backup]', 'its folder, its name, or the letters at the end of its name')
    .addOption(boardOption().makeOptionMandatory(false))
    .addOption(portOption())
    .action((name: string | undefined, options: Partial<BoardOptions>) =>
      name === undefined ? list() : putBack(name, options),
    );
}

function list(): void {
  const folders = listBackups();
  if (folders.length === 0) return console.error(`There are no backups in ${BACKUPS_FOLDER}.`);
  const width = Math.max(...folders.map((folder) => basename(folder).length));
  for (const folder of folders) console.log(`${basename(folder).padEnd(width)}  ${describeBackup(folder)}`);
  console.error('"tickwork restore NAME" puts one back. Each holds what a flash replaced at that time.');
}

function describeBackup(folder: string): string {
  try {
    const { time, files } = readBackup(folder);
    const contents = [...files].map(([name, { length }]) => `${name} (${length} bytes)`).join(', ');
    return time ? `${time.toISOString().slice(0, 19).replace('T', ' ')} UTC  ${contents}` : contents;
  } catch (error) {
    if (error instanceof UserError) return 'damaged';
    throw error;
  }
}

async function putBack(name: string, options: Partial<BoardOptions>): Promise<void> {
  const backup = readBackup(findBackup(name));
  const board = boardFor(backup, options.board);
  const { doubt } = await withBoard({ ...options, board }, (repl, reporter) =>
    restore(repl, { backup, board, reporter }),
  );
  console.error(`The checksum matches: ${basename(backup.folder)} is the saved program again, and has been started`);
  if (doubt !== undefined) console.error(`warning: ${doubt}`);
}
