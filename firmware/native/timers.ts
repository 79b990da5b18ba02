/** The core image's routines: the pass, and starting and stopping timers. */
import type { Hal } from '../../hal/hal.ts';
import type { Duration } from '../kernel/clock/units.ts';
import type { Callback, Label, Mode, Timer, Turn } from '../kernel/engine/contract.ts';
import { noteBreak, reportOutcome, reportThrown } from '../kernel/errors.ts';
import * as board from './board-clock.ts';
import * as code from './generated/core.generated.ts';
import * as hook from './generated/hooks.generated.ts';
import { core, disconnect, hold, open, routine } from './image.ts';
import { clear, grow } from './pages.ts';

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

/** Machine code cannot catch, so each callback is called through this. Every character of it costs time. */
function guard(callback: Callback, missed: number): unknown {
  try {
    return callback(missed);
  } catch (error) {
    return [guard, error];
  }
}

/** Called before the first pass, and after execution was broken off. Returns the RAM to keep in reserve. */
function recover(victim: Label | typeof recover): unknown {
  const reserve = new Uint8Array(RESERVE_BYTES);
  if (turns) turns.enqueue();
  if (victim) reportThrown(noteBreak(), typeof victim === 'function' ? undefined : victim, true);
  return reserve;
}

/** Enough for one timeout. */
const RESERVE_BYTES = 140;

export function attach(hal: Hal, limit: number): void {
  const isBoard = hal.now === board.now && hal.setAlarm === board.setAlarm;
  clear(limit, hal);
  hold(hook.NOW, !isBoard && hal.now);
  hold(hook.SET_ALARM, hal.setAlarm);
  hold(hook.DEFER, hal.defer !== board.defer && ((job: () => void): void => hal.defer(job)));
  hold(hook.TICK, hal.tick);
  hold(hook.DISPATCH, dispatch);
  hold(hook.GUARD, guard);
  hold(hook.OUTCOME, outcome);
  hold(hook.RECOVER, recover);
  hold(hook.RESCUER, { toString: routine(core, code.resume) });
  open();
  if (turns) turns.reset();
}

/** Takes what the guard returned. Returns true if the callback threw. */
function outcome(result: unknown[], label: Label): unknown {
  return result[0] === guard ? reportThrown(result[1], label) : reportOutcome(result, label);
}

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
  let timer: number;
  // An interrupt may take the room that has just been made.
  while (!(timer = add(run, label, slack, mode)) && grow());
  move(timer, time, since === undefined ? time - span : since, span);
  return timer;
}

export function quickAfter<After>(checked: After): After {
  hold(hook.CHECKED_AFTER, checked);
  return routine(core, code.after);
}

export function quickEvery<Every>(checked: Every): Every {
  hold(hook.CHECKED_EVERY, checked);
  return routine(core, code.every);
}
