// A running program is read from flash, and goes wrong if a compaction moves it. A compaction moves every file that lies
// behind an erased one, and writing a file again erases its old copy. So the program must lie in front of all data.
import { BOOT_FILE } from './saved-program.ts';
import { BoardStorage } from './storage.ts';
import type { Target } from './target.ts';

const SPARE_PREFIX = '~';
const LONGEST_NAME = 28;

/**
 * Leaves nothing in front of the boot program but the firmware's own files and `modules`, which are code too. A watch's
 * application is one of many, which cannot all be first.
 */
export async function putProgramFirst(target: Target, modules: readonly string[] = []): Promise<void> {
  const { board, repl, reporter } = target;
  if (board.programFile !== BOOT_FILE) return;
  const storage = new BoardStorage(repl);
  const names = await storage.list();
  const inFront = names.slice(0, Math.max(0, names.indexOf(BOOT_FILE)));
  const data = inFront.filter((name) => !name.startsWith('.') && !modules.includes(name));
  for (const [index, name] of data.entries()) {
    const spare = SPARE_PREFIX + name;
    const isMoved = spare.length <= LONGEST_NAME && !names.includes(spare) && (await storage.rewrite(name, spare));
    if (!isMoved) reporter.note(warningAbout(name));
    reporter.progress('Arranging Storage', (index + 1) / data.length);
  }
  if (!(await storage.compact())) reporter.note(`warning: Storage could not be compacted. ${CONSEQUENCE}`);
}

const CONSEQUENCE = 'A later compaction may move the program, and break off the callback that is running then.';

function warningAbout(listedName: string): string {
  const name = JSON.stringify(listedName.replace('\x01', ''));
  return `warning: No copy of ${name} could be made, so it stays in front of the program. ${CONSEQUENCE}`;
}
