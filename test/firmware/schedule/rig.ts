import { onTestFinished, vi } from 'vitest';
import { schedule } from 'tickwork/schedule';
import { bootMock } from '../../support/kernel.ts';

export const SECOND = 1e6;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function useZone(zone: string) {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Storage as Espruino has it: a write erases the file first. `cutAfter` loses the power that many bytes into the next write. */
export function fakeStorage() {
  const storage = {
    files: new Map<string, string>(),
    writes: 0,
    cutAfter: undefined as number | undefined,
    full: false,
    read: (name) => storage.files.get(name),
    write(name, text) {
      storage.writes++;
      storage.files.delete(name);
      if (storage.full) throw new Error('Unable to find or create file');
      const kept = storage.cutAfter ?? text.length;
      if (kept >= 0) storage.files.set(name, text.slice(0, kept).padEnd(text.length, '\xff'));
      storage.cutAfter = undefined;
      return true;
    },
  };
  vi.stubGlobal('require', () => storage);
  onTestFinished(() => void vi.unstubAllGlobals());
  return storage;
}

const short = (date: Date) => date.toISOString().replace('.000', '');

/** Boots at `time`, and starts one schedule. `runs` has the times that the callback was given. */
export function start(time: string, pattern: string, options = {}) {
  const { hal, errors } = bootMock({ wallClock: new Date(time) });
  const runs: string[] = [];
  const job = schedule(pattern, (due) => void runs.push(short(due)), options);
  return {
    hal,
    errors,
    runs,
    job,
    next: () => job.next() && short(job.next()!),
    setClock: (to: string) => hal.setWallClock(new Date(to)),
  };
}
