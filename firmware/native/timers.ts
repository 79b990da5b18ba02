/** The core image's routines: the pass, and starting and stopping timers. */
import type { Espruino } from '../../hal/espruino/globals.ts';
import type { Hal } from '../../hal/hal.ts';
import type { Duration } from '../kernel/clock/units.ts';
import type { Callback, Checked, Label, Mode, Starter, Timer, Turn } from '../kernel/engine/contract.ts';
import * as board from './board-clock.ts';
import { guard, outcome, reportEnd, takeException } from './exceptions.ts';
import * as code from './generated/core.generated.ts';
import * as hook from './generated/hooks.generated.ts';
import { core, disconnect, hold, open, routine } from './image.ts';
import { clear, grow } from './pages.ts';

declare const process: Espruino['process'];

/** Enough for one timeout. */
const RESERVE_BYTES = 140;

export const now = /*#__PURE__*/ routine<(polling?: boolean) => number>(core, code.now);
export const uptime = /*#__PURE__*/ routine<() => Duration>(core, code.uptime);
export const dispatch = /*#__PURE__*/ routine<() => void>(core, code.dispatch);
export const stop = /*#__PURE__*/ routine<(handle: number) => boolean>(core, code.stop);
export const restart = /*#__PURE__*/ routine<(timer: Timer) => boolean>(core, code.restart);
export const move = /*#__PURE__*/ routine<(handle: number, time: number, since: number, span: number) => void>(
  core,
  code.move,
);
const add = /*#__PURE__*/ routine<(run: Callback | Turn, label: Label, slack: number, mode: Mode) => number>(
  core,
  code.add,
);

/** The scheduler's part in booting and in recovery. A program without tasks has none. */
let turns: { reset(): void; enqueue(): void } | undefined;

export function joinTurns(scheduler: typeof turns): void {
  turns = scheduler;
}

/** Called before the first pass, and after execution was broken off. Returns the RAM to keep in reserve. */
function recover(victim: Label | typeof recover): unknown {
  const reserve = new Uint8Array(RESERVE_BYTES);
  if (turns) turns.enqueue();
  if (victim) reportEnd(typeof victim === 'function' ? undefined : victim);
  return reserve;
}

/** @seldom */
export function attach(hal: Hal, limit: number): void {
  const isBoard = hal.now === board.now && hal.setAlarm === board.setAlarm;
  clear(limit, hal);
  hold(hook.NOW, !isBoard && hal.now);
  hold(hook.SET_ALARM, hal.setAlarm);
  hold(hook.DEFER, hal.defer !== board.defer && ((job: () => void): void => hal.defer(job)));
  hold(hook.TICK, hal.tick);
  hold(hook.DISPATCH, dispatch);
  hold(hook.GUARD, guard);
  hold(hook.CATCH, !!process.prependListener && takeException);
  hold(hook.OUTCOME, outcome);
  hold(hook.RECOVER, recover);
  hold(hook.RESCUER, { toString: routine(core, code.resume) });
  open();
  // Growth takes 2 KB of stack, which is safer here than under the application's first start.
  grow();
  if (turns) turns.reset();
}

/** @seldom */
export function detach(): void {
  clear(0);
  if (turns) turns.reset();
  disconnect();
}

export function start(
  time: number,
  span: number,
  slack: number,
  mode: Mode,
  run: Callback | Turn,
  label?: Label,
  since?: number,
): number {
  // The first try stands alone, as that takes less stack. An interrupt may take the room that has just been made.
  let timer = add(run, label, slack, mode);
  while (!timer && grow()) timer = add(run, label, slack, mode);
  move(timer, time, since === undefined ? time - span : since, span);
  return timer;
}

export function quickAfter<Options>(checked: Checked<() => unknown, Options>): Starter<() => unknown, Options> {
  hold(hook.CHECKED_AFTER, checked);
  return routine(core, code.after);
}

export function quickEvery<Options>(checked: Checked<Callback, Options>): Starter<Callback, Options> {
  hold(hook.CHECKED_EVERY, checked);
  return routine(core, code.every);
}
