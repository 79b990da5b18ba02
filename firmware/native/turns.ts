/** The routines of c/turns.c. */
import { createTask, filteredPush } from '../kernel/engine/contract.ts';
import type { Mend, Steps, Task, Turn } from '../kernel/engine/contract.ts';
import * as hook from './generated/hooks.generated.ts';
import * as code from './generated/turns.generated.ts';
import { held, hold, load, pin, routine } from './image.ts';
import { joinTurns } from './timers.ts';

interface Turns {
  image: string;
  main?: Task;
}

function reset(): void {
  hold(hook.MAIN_TASK, (turns.main = createTask(1, undefined, false)));
  hold(hook.CURRENT_TASK);
  hold(hook.OPEN_TURN);
  hold(hook.NORMAL_TURNS, []);
  hold(hook.URGENT_TURNS, []);
  hold(hook.PUSH, [].push);
}

function install(): Turns {
  const image = load(code.SIZE, code.fill);
  const push = routine<() => void>(image, code.enqueue);
  hold(hook.ENQUEUE, push);
  hold(hook.TAKE_TURN, routine(image, code.takeTurn));
  hold(hook.SHIFT, [].shift);
  joinTurns({ reset, enqueue: push });
  return { image };
}

/** Only a program that uses one of the exports below carries any of this. */
const turns = /*#__PURE__*/ install();
const bind = <Routine>(entry: number): Routine => routine(turns.image, entry);

export const enqueue = /*#__PURE__*/ bind<(turn: Turn) => void>(code.enqueue);
export const currentTask = /*#__PURE__*/ bind<() => Task>(code.currentTask);

export function mainTask(): Task {
  return turns.main!;
}

export function setCurrentTask(task: Task): void {
  // Outside a turn there is no current task, and the machine code would count one as a turn that has ended.
  pin(task === turns.main ? undefined : task, hook.CURRENT_TASK);
}

export function withholdTurns(keep?: (turn: Turn) => boolean): void {
  hold(hook.PUSH, filteredPush(keep));
  held<Turn[]>(hook.URGENT_TURNS).splice(0).concat(held<Turn[]>(hook.NORMAL_TURNS).splice(0)).forEach(enqueue);
}

export function watchTurns(watched: Steps | undefined, mend: Mend): void {
  hold(hook.MEND, mend);
  hold(hook.STEPS, watched);
}

export function quickSleep<Sleep>(checked: Sleep): Sleep {
  hold(hook.CHECKED_SLEEP, checked);
  hold(hook.PROMISE, Promise);
  hold(hook.ARRAY, Array);
  hold(hook.CAPTURE, bind(code.capture));
  return bind(code.sleep);
}
