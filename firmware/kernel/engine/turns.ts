/**
 * One task runs at a time: each is resumed in a turn of its own, and the HAL starts the next turn only when the promise
 * reactions of this one are over. That keeps `currentTask` right through any depth of `await`, with no help from the
 * compiler.
 */
import { createTask, filteredPush } from './contract.ts';
import type { Caller, Mend, Steps, Task, Turn } from './contract.ts';
import { inInterrupt, joinTurns, mask, now, recover, unmask } from './pass.ts';
import { defer, sourceGeneration } from './source.ts';

interface Scheduler {
  generation: number;
  main: Task;
  current?: Task;
  /** The turn that was taken last, until it has been looked at for signs of a break. */
  open?: Turn;
  urgent: Turn[];
  normal: Turn[];
  /** A turn, or the end of one, has been asked for. */
  turning?: boolean;
}

/** Told as each turn begins, and with nothing when it ends and no other begins. */
export type TurnObserver = (turn: Turn | undefined) => void;

let state: Scheduler;
let steps: Steps | undefined;
let mend: Mend | undefined;
let observer: TurnObserver | undefined;

function scheduler(): Scheduler {
  if (!state || state.generation !== sourceGeneration()) {
    now(); // Throws, with the cause, if no kernel has been booted.
    // One statement, so that an interrupt cannot find a state that is about to be replaced.
    state =
      state && state.generation === sourceGeneration()
        ? state
        : { generation: sourceGeneration(), main: createTask(1, undefined, false), urgent: [], normal: [] };
  }
  return state;
}

export function observeTurns(listener: TurnObserver): void {
  observer = listener;
}

export function watchTurns(watched: Steps | undefined, mender: Mend): void {
  mend = mender;
  steps = watched;
}

/** The task that stands for all code outside `spawn`. */
export function mainTask(): Task {
  return scheduler().main;
}

/** An interrupt belongs to no task, whichever one it interrupted. */
export function currentTask(): Task {
  return (!inInterrupt() && scheduler().current) || mainTask();
}

/** Makes the rest of this turn, or the code until the next one, count as `task`'s. */
export function setCurrentTask(task: Task): void {
  scheduler().current = task;
}

/** Takes out of the queues, from now on, each turn that `keep` returns true for. Without `keep`, that ends. */
export function withholdTurns(keep?: (turn: Turn) => boolean): void {
  const push = filteredPush(keep);
  [scheduler().urgent, scheduler().normal].forEach((turns) => {
    const queued = turns.splice(0);
    turns.push = push;
    queued.forEach((turn) => turns.push(turn));
  });
}

/** Looks for signs of a break in the turn that has just been taken. Returns true if that turn must go on. */
function mendTurn(turn: Turn): unknown {
  const caller: Caller | undefined = turn[4] && turn[4]._by;
  return mend && ((steps && steps.top) || (caller && (!caller.on || caller.on === turn[4]))) && mend(turn);
}

/** A turn leaves its queue only once it has been taken. If that is broken off it is taken again, which does no harm. */
function takeTurn(): void {
  recover();
  mask();
  const own = scheduler();
  if (own.open && mendTurn(own.open)) return (defer(takeTurn), unmask());
  own.open = undefined;
  const turns = own.urgent.length ? own.urgent : own.normal;
  const turn = turns[0];
  if (observer) observer(turn);
  own.current = turn && turn[0];
  // A turn is always followed by another, if only to hand `current` back to the main program.
  if ((own.turning = !!turn)) {
    defer(takeTurn);
    turn[1](turn[2] as never);
    own.open = turns.shift();
  }
  unmask();
}

/** Queues a turn. Without one, it asks again for a turn whose request may have been lost. */
function push(turn?: Turn): void {
  const own = scheduler();
  mask();
  if (turn) (turn[0].urgent ? own.urgent : own.normal).push(turn);
  if (!own.turning || !turn) defer(takeTurn);
  own.turning = true;
  unmask();
}

function join(): (turn: Turn) => void {
  joinTurns({ enqueue: push, isWaiting: () => !!scheduler().turning });
  return push;
}

export const enqueue = /*#__PURE__*/ join();

/** Returns `sleep`. In TypeScript there is nothing quicker than the general wait. */
export function quickSleep<Sleep>(checked: Sleep): Sleep {
  return checked;
}
