/** Each task has 32 event bits. A bit that is sent stays set until the task receives it. */
import { critical } from './core.ts';
import { currentTask, liveTasks } from './tasks.ts';
import type { Task } from './tasks.ts';
import { waitOrThrow } from './waiting.ts';

/** In place of a task's id: every task. */
export const ALL_TASKS = -1;

export function taskExists(id: number): boolean {
  return liveTasks().some((task) => task.id === id);
}

function wakeReceivers(task: Task): void {
  (task.receivers || []).forEach((receiver) => task.events & receiver.wanted && receiver.wake());
}

export function sendEvents(id: number, events: number): void {
  critical(() =>
    liveTasks().forEach((task) => {
      if (id !== ALL_TASKS && id !== task.id) return;
      task.events |= events;
      wakeReceivers(task);
    }),
  );
}

/**
 * Waits for any of the `wanted` bits. Resolves to all of them that are set by then, and clears those.
 *
 * A task can have several waits, as all code outside `spawn` is one task. Each bit belongs to the
 * latest wait that names it, so one that `withTimeout` gave up on neither piles up nor takes the
 * event from its successor.
 */
export function receiveEvents(wanted: number): Promise<number> {
  const task = currentTask();
  const waiting = waitOrThrow();
  const receiver = { wanted, wake: waiting.wake };
  critical(() => {
    task.receivers = (task.receivers || []).filter((earlier) => (earlier.wanted &= ~wanted));
    task.receivers.push(receiver);
    wakeReceivers(task);
  });
  return waiting.promise.then(() =>
    critical(() => {
      const received = task.events & receiver.wanted;
      task.events ^= received;
      receiver.wanted = 0;
      return received >>> 0;
    }),
  );
}
