/** Each task has 32 event bits. A bit that is sent stays set until the task receives it. */
import { critical } from '#engine';
import { findTask, liveTasks } from './tasks.ts';
import type { LiveTask } from './tasks.ts';
import { waitOrThrow, wake } from './wait.ts';

/** In place of a task's id: every task. */
export const ALL_TASKS = -1;

export function taskExists(id: number): boolean {
  return !!findTask(id);
}

function wakeReceivers(task: LiveTask): void {
  (task.receivers || []).forEach((receiver) => task.events! & receiver.wanted && wake(receiver.wait, undefined));
}

export function sendEvents(id: number, events: number): void {
  critical(() =>
    liveTasks().forEach((task) => {
      if (id !== ALL_TASKS && id !== task.id) return;
      task.events = task.events! | events;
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
  const receiver = critical(() => {
    const added = { wanted, wait: waitOrThrow() };
    const task: LiveTask = added.wait.task;
    task.receivers = (task.receivers || []).filter((earlier) => {
      // One that is left with no bits can never be woken, so the task forgets it.
      if (!(earlier.wanted &= ~wanted)) task.waits = task.waits!.filter((open) => open !== earlier.wait);
      return earlier.wanted;
    });
    task.receivers.push(added);
    wakeReceivers(task);
    return added;
  });
  return receiver.wait.promise.then(() =>
    critical(() => {
      const task: LiveTask = receiver.wait.task;
      const received = task.events! & receiver.wanted;
      task.events = task.events! ^ received;
      receiver.wanted = 0;
      return received >>> 0;
    }),
  );
}
