import { resolve } from 'node:path';
import { BuildError } from '../build/errors.ts';
import { UserError } from '../errors.ts';
import { type Snapshot, takeSnapshot, waitForChange, type Watched, withNeighbours } from './changes.ts';

/** One build of the application. */
export interface Version {
  /** The absolute paths of its sources. */
  readonly files: readonly string[];
  /** Runs it in place of the version before. Once `replaced` is aborted, it resolves as soon as it can. */
  run(replaced: AbortSignal): Promise<void>;
}

export interface LoopOptions {
  /** Builds the application, and starts nothing. */
  readonly build: () => Promise<Version>;
  readonly note: (message: string) => void;
  readonly signal: AbortSignal;
}

/** Builds and runs an application again after each save, until `signal` is aborted. */
export async function develop(app: string, { build, note, signal }: LoopOptions): Promise<void> {
  let files: readonly string[] = [resolve(app)];
  let stopRunning: (() => Promise<void>) | undefined;
  while (!signal.aborted) {
    const looked = files;
    const beforeBuild = takeSnapshot(withNeighbours(looked));
    let watched: Watched = () => files;
    try {
      const version = await build();
      files = [...new Set([resolve(app), ...version.files])];
      await stopRunning?.();
      if (!signal.aborted) stopRunning = start(version, note);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      note(`error: ${error.message}`);
      note(stopRunning ? 'The last good program goes on. Save a file to try again' : 'Save a file to try again');
      if (error instanceof BuildError && error.place) files = [...files, error.place.file];
      // A failed build does not say what it read, and the cure may be a file that does not exist yet.
      watched = (): string[] => withNeighbours(files);
    }
    await waitForChange(watched, asBuilt(watched(), looked, beforeBuild), signal);
  }
  await stopRunning?.();
}

/** Returns a function that stops the version. */
function start(version: Version, note: LoopOptions['note']): () => Promise<void> {
  const replaced = new AbortController();
  const running = version.run(replaced.signal).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    note(`error: ${error.message}`);
  });
  return () => {
    replaced.abort();
    return running;
  };
}

/**
 * The files as the build found them, so that a save in the meantime is not missed. A file that was not in the folders
 * that were `looked` at then, and is there now, is such a change too.
 */
function asBuilt(files: readonly string[], looked: readonly string[], beforeBuild: Snapshot): Snapshot {
  const wereVisible = new Set(withNeighbours(looked));
  const discovered = takeSnapshot(files.filter((file) => !wereVisible.has(file)));
  return new Map([...discovered, ...[...beforeBuild].filter(([file]) => files.includes(file))]);
}
