/** Each task has 32 event bits. A bit that is sent stays set until the task receives it. */
import { critical } from './core.ts';
import { currentTask, liveTasks } from './tasks.ts';
import { waitOrThrow } from './waiting.ts';

/** In place of a task's id: every task. */
export const ALL_TASKS = -1;

export function taskExists(id: number): boolean {
  return liveTasks().some((task) => task.id === id);
}

export function sendEvents(id: number, events: number): void {
  critical(() =>
    liveTasks().forEach((task) => {
      if (id !== ALL_TASKS && id !== task.id) return;
      task.events |= events;
      if (task.onEvent) task.onEvent();
    }),
  );
}

/** Waits for any of the `wanted` bits. Resolves to all of them that are set by then, and clears those. */
export function receiveEvents(wanted: number): Promise<number> {
  const task = currentTask();
  const waiting = waitOrThrow();
  const check = (): void => {
    if (task.events & wanted) waiting.wake();
  };
  critical(() => {
    task.onEvent = check;
    check();
  });
  return waiting.promise.then(() =>
    critical(() => {
      const received = task.events & wanted;
      task.events ^= received;
      if (task.onEvent === check) task.onEvent = undefined;
      return received >>> 0;
    }),
  );
}
