/**
 * Each task has 32 event bits. A bit that is sent stays set until the task receives it. The loops are plain ones, as
 * timers send events from deep in the stack.
 */
import { critical } from '#engine';
import { findTask, liveTasks } from './tasks.ts';
import type { LiveTask } from './tasks.ts';
import { waitOrThrow, wake } from './wait.ts';
import { whenResumed } from './waking.ts';

type Receiver = NonNullable<LiveTask['receivers']>[number];

/** In place of a task's id: every task. */
export const ALL_TASKS = -1;

export function taskExists(id: number): boolean {
  return !!findTask(id);
}

function takeEvents(task: LiveTask, receiver: Receiver): number {
  const received = task.events! & receiver.wanted;
  task.events! ^= received;
  receiver.wanted = 0;
  return received >>> 0;
}

function offerEvents(task: LiveTask, receiver: Receiver): void {
  if (task.events! & receiver.wanted)
    wake(
      receiver.wait,
      whenResumed(() => takeEvents(task, receiver)),
    );
}

/** It needs no critical section: an interrupt can only set more bits, and wake those whom this is about to wake. */
export function sendEvents(id: number, events: number): void {
  for (let tasks = liveTasks(), index = 0; index < tasks.length; index++) {
    const task = tasks[index];
    if (id !== ALL_TASKS && id !== task.id) continue;
    task.events! |= events;
    for (let all = task.receivers || [], next = 0; next < all.length; next++) offerEvents(task, all[next]);
  }
}

function addReceiver(wanted: number): Receiver {
  const added = { wanted, wait: waitOrThrow() };
  const task: LiveTask = added.wait.task;
  const kept: Receiver[] = [];
  for (let all = task.receivers || [], index = 0; index < all.length; index++) {
    const place = (task.waits || []).indexOf(all[index].wait);
    if ((all[index].wanted &= ~wanted)) kept.push(all[index]);
    // One that is left with no bits can never be woken, so the task forgets it.
    else if (place >= 0) task.waits!.splice(place, 1);
  }
  (task.receivers = kept).push(added);
  return added;
}

/**
 * Waits for any of the `wanted` bits. Resolves to all of them that are set by then, and clears those.
 *
 * A task can have several waits, as all code outside `spawn` is one task. Each bit belongs to the
 * latest wait that names it, so one that `withTimeout` gave up on neither piles up nor takes the
 * event from its successor.
 */
export function receiveEvents(wanted: number): Promise<number> {
  const added = critical(() => addReceiver(wanted));
  offerEvents(added.wait.task, added);
  return added.wait.promise as Promise<number>;
}
