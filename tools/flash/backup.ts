import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { BoardProfile } from '../../boards/index.ts';
import { messageOf, UserError } from '../errors.ts';
import { eraseFileStatement, writeFileStatements } from '../link/statements.ts';

/** Writes files from a board into a new folder, with a script that puts them back. Returns the folder. */
export async function saveBackup(
  parent: string,
  board: BoardProfile,
  files: ReadonlyMap<string, Buffer>,
): Promise<string> {
  try {
    await mkdir(parent, { recursive: true });
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    const folder = await mkdtemp(join(parent, `${time}-${board.id}-`));
    // Without the leading dot, which would hide them.
    for (const [name, contents] of files)
      await writeFile(join(folder, name.replace(/^\./, '')), contents, { flush: true });
    await writeFile(join(folder, 'restore.js'), restoreScript(board, files), { flush: true });
    return folder;
  } catch (error) {
    throw new UserError(`Cannot keep a copy of the old program, so the board was left alone: ${messageOf(error)}`);
  }
}

function restoreScript(board: BoardProfile, files: ReadonlyMap<string, Buffer>): string {
  return [
    `// Puts the saved program back on the ${board.name}. Send it to RAM, then restart the board.`,
    ...(files.has(board.programFile) ? [] : [eraseFileStatement(board.programFile)]),
    ...[...files].flatMap(([name, contents]) => writeFileStatements(name, contents)),
    '',
  ].join('\n');
}
