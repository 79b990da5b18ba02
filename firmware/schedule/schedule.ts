/** The public call: it checks its arguments, and tells every job when the clock or the zone changes. */
import { cancelJob, clock, followClock, followZone, openFrom, wakeAt } from './job.ts';
import type { Job } from './job.ts';
import { LONGEST_NAME, openJournal } from './journal.ts';
import type { Journal } from './journal.ts';
import { checkTime, fail, onClockStep, onShutdown, perBoot, reject, soon, uptime, wallTime } from './kernel.ts';
import type { Duration } from './kernel.ts';
import { nextRun } from './local-time.ts';
import { parsePattern } from './pattern.ts';
import type { Platform } from './platform.ts';
import { onZoneChange } from './zone.ts';

export interface ScheduleOptions {
  /** Shown by the console and with errors. */
  name?: string;
  /** How late a run may still be made, after a stall, a step of the clock or a restart. The default is a minute. */
  catchUp?: Duration;
  /** Keeps the last run in Storage under `name`, so that a restart neither repeats it nor loses the next. */
  persist?: boolean;
}

export interface Schedule {
  /** When the next run is due. There is none while the clock is unset, or after `cancel`. */
  next(): Date | undefined;
  /** Ends the schedule. Returns false if it had ended already. */
  cancel(): boolean;
}

const DEFAULT_CATCH_UP = 6e7;
/** A time that has passed, whatever the clock reads. */
const AT_ONCE = 0;

const running = /* @__PURE__ */ perBoot(() => ({ jobs: [] as Job[], listening: false }));

/** The loops here are plain ones, as `forEach` would take two more levels of the stack. @seldom */
function listen(jobs: Job[], platform: Platform): void {
  const wakeAll = (): void => {
    for (let index = 0; index < jobs.length; index++) wakeAt(jobs[index], AT_ONCE);
  };
  let bootTime = wallTime() - uptime();
  const stopListening = onClockStep(() => {
    const before = bootTime;
    bootTime = wallTime() - uptime();
    const now = clock();
    for (let index = 0; index < jobs.length; index++) {
      followClock(jobs[index], now, Math.round((bootTime - before) / 1e6));
    }
    soon(wakeAll);
  });
  onZoneChange(platform, () => {
    const now = clock();
    for (let index = 0; index < jobs.length; index++) followZone(jobs[index], now);
    soon(wakeAll);
  });
  onShutdown(() => {
    stopListening();
    while (jobs.length) cancelJob(jobs.pop()!);
  });
}

/** @seldom */
function journalFor(name: string | undefined, jobs: Job[], platform: Platform): Journal {
  if (!name || name.length > LONGEST_NAME) fail('persist needs a name of 1 to ' + LONGEST_NAME + ' characters');
  if (jobs.some((job) => job.journal && job.name === name)) fail('another schedule persists as "' + name + '"');
  return platform.require
    ? openJournal(platform.require('Storage'), name)
    : fail('persist needs Storage: test it with simulate()');
}

/** @seldom */
function checkArguments(text: unknown, callback: unknown, options: ScheduleOptions): void {
  if (typeof text !== 'string') reject('pattern', text);
  if (typeof callback !== 'function') reject('callback', callback);
  if (typeof options !== 'object') reject('options', options);
  if (options.name !== undefined && typeof options.name !== 'string') reject('name', options.name);
  if (options.persist !== undefined && typeof options.persist !== 'boolean') reject('persist', options.persist);
  if (options.catchUp !== undefined) checkTime(options.catchUp, 'catchUp', 0);
}

/** @seldom */
export function startSchedule(
  platform: Platform,
  text: string,
  callback: (due: Date) => unknown,
  options: ScheduleOptions,
): Schedule {
  checkArguments(text, callback, options);
  const state = running();
  const jobs = state.jobs;
  const pattern = parsePattern(text);
  const journal = options.persist ? journalFor(options.name, jobs, platform) : undefined;
  const catchUp = Math.floor((options.catchUp === undefined ? DEFAULT_CATCH_UP : options.catchUp) / 1e6);
  const job: Job = {
    text,
    pattern,
    callback,
    name: options.name,
    catchUp,
    journal,
    due: 0,
    timer: 0,
    settled: 0,
    ran: 0,
  };
  followClock(job, clock(), 0);
  wakeAt(job, AT_ONCE);
  jobs.push(job);
  if (!state.listening) listen(jobs, platform);
  state.listening = true;

  return {
    next(): Date | undefined {
      if (!job.active) return undefined;
      const due = job.due || nextRun(pattern, openFrom(job, clock()));
      return new Date(due * 1000);
    },
    cancel(): boolean {
      if (job.cancelled) return false;
      cancelJob(job);
      jobs.splice(jobs.indexOf(job), 1);
      return true;
    },
  };
}
