/**
 * A schedule's last run, in Storage. Espruino erases a file before it writes it again, so runs go to the files
 * `tw.0.NAME` and `tw.1.NAME` in turn, and a write that is cut leaves the run before it whole.
 *
 * Format 1, which every later release must read, is the JSON `{"version":1,"count":N,"due":SECONDS}`. The file with
 * the higher `count` is the newer. `due` cannot tell, because the clock can be set back.
 */
import { fail, report } from './kernel.ts';
import type { Storage } from './platform.ts';

/** Storage allows 28 characters, and the prefix takes five. */
export const LONGEST_NAME = 23;

interface Entry {
  version: number;
  count: number;
  /** When the run was due, in seconds since 1970. */
  due: number;
}

export interface Journal {
  /** When the last run was due, or 0 if there was none. */
  last(): number;
  /** Keeps a run, unless it is the one that is kept already. A failure is reported, and not thrown. */
  record(due: number): void;
}

/** Nothing for a file that is missing or was cut short. @seldom */
function parseEntry(text: string | undefined): Entry | undefined {
  try {
    return text && text.indexOf('}') > 0 ? JSON.parse(text.slice(text.indexOf('{'))) : undefined;
  } catch {
    return undefined;
  }
}

/** @seldom */
export function openJournal(storage: Storage, name: string): Journal {
  const fileOf = (count: number): string => 'tw.' + (count % 2) + '.' + name;
  let newest: Entry = { version: 1, count: 0, due: 0 };
  let foreignFile = '';

  for (let slot = 0; slot < 2; slot++) {
    const entry = parseEntry(storage.read(fileOf(slot)));
    if (!entry) continue;
    if (entry.version !== 1) foreignFile = fileOf(slot);
    else if (entry.count > newest.count && typeof entry.due === 'number') newest = entry;
  }

  return {
    last: () => newest.due,
    record(due): void {
      if (due === newest.due) return;
      const before = newest;
      // Noted first: a write that compacts Storage succeeds, but can break off the code that called it.
      newest = { version: 1, count: before.count + 1, due };
      try {
        if (foreignFile) fail(foreignFile + ' is not format version 1, and is left as it is');
        if (!storage.write(fileOf(newest.count), JSON.stringify(newest))) fail('cannot write ' + fileOf(newest.count));
      } catch (error) {
        // The next write must go to the same file, as the other holds the only whole entry.
        newest.count = before.count;
        report(error, { name });
      }
    },
  };
}
