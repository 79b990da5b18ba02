/** The model of RTEMS's events, and of its suspension of tasks, at 1000 ticks a second. */
import type { Scheduler, Task } from './scheduler.ts';

const [SUCCESSFUL, INVALID_ID, TIMEOUT, UNSATISFIED, INCORRECT_STATE, ALREADY_SUSPENDED] = [0, 4, 6, 13, 14, 15];
const NO_WAIT = 1;
const ANY = 2;
const TICK = 1000;

export function modelRtems(kernel: Scheduler) {
  const pending = new Map<Task, number>();
  /** What each task last asked for. */
  const requests = new Map<Task, { events: number; options: number; out: { value?: number } }>();

  /** Takes the events that a task asks for, if enough of them are pending. */
  function seize(task: Task): boolean {
    const { events, options, out } = requests.get(task)!;
    const present = (events & pending.get(task)!) >>> 0;
    if (options & ANY ? !present : present !== events) return false;
    pending.set(task, pending.get(task)! & ~present);
    out.value = present;
    return true;
  }

  return {
    rtems_event_send(id, events) {
      const task = kernel.living(id);
      if (!task) return INVALID_ID;
      pending.set(task, pending.get(task)! | events);
      const wait = kernel.waitOf(task);
      if (wait?.on === 'events' && seize(task)) wait.end(SUCCESSFUL);
      return SUCCESSFUL;
    },
    rtems_event_receive(events, options, ticks, out) {
      const task = kernel.current;
      requests.set(task, { events, options, out });
      if (!events || options & NO_WAIT) {
        if (events && seize(task)) return SUCCESSFUL;
        out.value = (pending.get(task)! & (events || -1)) >>> 0;
        return events ? UNSATISFIED : SUCCESSFUL;
      }
      const due = ticks ? (Math.floor(kernel.now() / TICK) + ticks) * TICK : Infinity;
      return kernel.wait('events', { ready: () => seize(task) && { outcome: SUCCESSFUL }, due, late: () => TIMEOUT });
    },
    rtems_task_suspend(id) {
      const task = id ? kernel.living(id) : kernel.current;
      if (!task) return INVALID_ID;
      if (task.suspended) return ALREADY_SUSPENDED;
      if (!id) return kernel.wait('resume', { begin: () => (task.suspended = true) });
      task.suspended = true;
      return SUCCESSFUL;
    },
    rtems_task_resume(id) {
      const task = kernel.living(id);
      if (!task) return INVALID_ID;
      if (!task.suspended) return INCORRECT_STATE;
      kernel.resume(task);
      const wait = kernel.waitOf(task);
      if (wait?.on === 'resume') wait.end(SUCCESSFUL);
      return SUCCESSFUL;
    },
  };
}
