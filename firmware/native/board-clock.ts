/** The board's clock and alarm in machine code. hal/espruino/board-clock.ts is the reference, and says what each export does. */
import type { Espruino } from '../../hal/espruino/globals.ts';
import type { WakeGuard } from '../../hal/espruino/wake-guard.ts';
import { NEVER } from '../../hal/hal.ts';
import * as code from './generated/core.generated.ts';
import * as hook from './generated/hooks.generated.ts';
import { core, disconnect, hold, open, routine } from './image.ts';
import { clear } from './pages.ts';

declare const setTimeout: Espruino['setTimeout'];

export const now = routine<() => number>(core, code.boardNow);
export const setAlarm = routine<(time: number) => void>(core, code.setBoardAlarm);
export const rebase = routine<(uptime: number, wall: number) => void>(core, code.rebase);
export const ownsTimeout = routine<(id: unknown) => boolean>(core, code.ownsTimeout);
const request = routine<(bits: number) => void>(core, code.requestHooks);

let jobs: (() => void)[];
let longestWait: number;

function runJob(): void {
  const job = jobs.shift();
  if (jobs.length) request(1 << hook.RUN_JOB);
  if (job) job();
}

export function defer(job: () => void): void {
  jobs.push(job);
  request(1 << hook.RUN_JOB);
}

/** @seldom */
export function startClock(
  onAlarm: () => void,
  onStep: () => void,
  clearOwn: Espruino['clearTimeout'],
  longest: number,
  wakeGuard: WakeGuard | undefined,
  canDropTimeouts: boolean,
): void {
  longestWait = longest;
  hold(hook.WAKE_GUARD, wakeGuard);
  hold(hook.ON_ALARM, onAlarm);
  hold(hook.ON_STEP, onStep);
  hold(hook.RUN_JOB, runJob);
  hold(hook.SET_TIMEOUT, setTimeout);
  hold(hook.CLEAR_TIMEOUT, clearOwn);
  hold(hook.WAKE, routine(core, code.wake));
  hold(hook.RENEW, canDropTimeouts && routine(core, code.renew));
  open();
  stopClock();
  rebase(0, NEVER);
}

/** @seldom */
export function stopClock(): void {
  jobs = [];
  routine<(longest: number) => void>(core, code.resetBoard)(longestWait);
}

/** @seldom */
export function replaceTimeouts(): void {
  hold(hook.TIMEOUT);
  hold(hook.BACKSTOP);
  request(0);
}

/** @seldom */
export function doze(rouse: () => void): boolean {
  if (!routine<() => boolean>(core, code.isIdle)()) return false;
  stopClock();
  clear();
  disconnect(rouse);
  return true;
}
