// Files are polled. That sees the same on every system and drive, and whether an editor saves in place or by renaming.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const POLL_MS = 100;
const SOURCE_FILE = /^[^.].*\.([cm]?[jt]s|json)$/;

/** Gives the files to look at. It is asked at each poll, so that a new file counts as a change. */
export type Watched = () => readonly string[];

/** A mark for the version of each file. A missing file has none. */
export type Snapshot = ReadonlyMap<string, string>;

export function takeSnapshot(files: readonly string[]): Snapshot {
  const snapshot = new Map<string, string>();
  for (const file of files) {
    const stats = attempt(() => statSync(file));
    if (stats) snapshot.set(file, `${stats.ino} ${stats.size} ${stats.ctimeMs} ${stats.mtimeMs}`);
  }
  return snapshot;
}

/** The files, and every other source beside them or in a `modules` folder there. */
export function withNeighbours(files: readonly string[]): string[] {
  const folders = new Set(files.flatMap((file) => [dirname(file), join(dirname(file), 'modules')]));
  const sourcesIn = (folder: string): string[] =>
    (attempt(() => readdirSync(folder)) ?? [])
      .filter((name) => SOURCE_FILE.test(name))
      .map((name) => join(folder, name));
  return [...new Set([...files, ...[...folders].flatMap(sourcesIn)])];
}

/** Resolves when the files differ from `before` and have come to rest, or when `signal` is aborted. */
export async function waitForChange(watched: Watched, before: Snapshot, signal: AbortSignal): Promise<void> {
  for (let previous = before; !signal.aborted;) {
    await delay(POLL_MS);
    const present = takeSnapshot(watched());
    if (!areEqual(present, before) && areEqual(present, previous)) return;
    previous = present;
  }
}

function areEqual(one: Snapshot, other: Snapshot): boolean {
  return one.size === other.size && [...one].every(([file, mark]) => other.get(file) === mark);
}

/** A file can vanish at any moment of a save. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
