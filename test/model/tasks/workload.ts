/** A seeded program of tasks, timers and work items that act on one another. It runs the same on the kernel and on the model. */
import type { Random } from '../random.ts';
import { failure } from './scheduler.ts';
import type { Subject } from './subjects.ts';

const POLICIES = ['burst', 'skip', 'delay'];
const EVENTS = [1, 2, 3, 6, 7, 0x80000000, 0x80000001];
const [RTEMS_SELF, RTEMS_NO_WAIT, RTEMS_EVENT_ANY] = [0, 1, 2];
/** How many calls that do not block one step may set off. It ends chains of zero delays. */
const FUEL = 40;

type Calls = Record<string, () => unknown>;

/** `record` gets every observable value. */
export function createWorkload(
  { api, pin, stall }: Subject,
  random: Random,
  record: (call: string, outcome: unknown) => void,
) {
  const pick = <Item>(items: Item[]) => items[random(items.length)];
  /** One of the last few, which may have ended. */
  const recent = <Item>(items: Item[]) => pick(items.slice(-4));
  /** Whole milliseconds make ties, and the others make near misses. */
  const someTime = () => (random(4) ? random(8) * 1000 : random(8000));
  const somePeriod = () => 1000 + someTime();
  const someTimeout = () => (random(5) ? api.K_USEC(someTime()) : api.K_FOREVER);

  let fuel = 0;
  let labels = 0;
  let periodic = 0;
  const timers = [0];
  const tickers = [api.ticker(1000)];
  const tasks = [api.spawn(taskBody(false))];
  const debounced = [0, 1].map(() => api.debounce(someTime(), callback('debounced')));
  const semaphores = [api.K_SEM_DEFINE(0, 1), api.K_SEM_DEFINE(1, 3)];
  const items = [0, 1, 2].map((index) => api.K_WORK_DELAYABLE_DEFINE(() => handler(index)));
  /** Promises that are none of the kernel's. */
  const promises = [openPromise()];

  function openPromise() {
    let settle;
    const promise = new Promise(
      (resolve, reject) => (settle = () => (random(3) ? resolve(1) : reject(failure('Own')))),
    );
    promise.catch(() => undefined);
    return { promise, settle };
  }

  function receive(events: number, options: number, ticks: number) {
    const out = { value: undefined };
    const status = api.rtems_event_receive(events, options, ticks, out);
    return typeof status === 'number' ? [status, out.value] : status.then((code) => [code, out.value]);
  }

  /** What any code may call, a timer's callback included. */
  const anywhere: Calls = {
    after: () => void timers.push(api.after(someTime(), callback('expired'))),
    every() {
      api.cancel(periodic);
      const options = { overlap: false, missed: pick(POLICIES) };
      timers.push((periodic = api.every(somePeriod(), round, options)));
    },
    cancel: () => api.cancel(recent(timers)),
    pause: () => api.pause(recent(timers)),
    resume: () => api.resume(recent(timers)),
    isRunning: () => api.isRunning(recent(timers)),
    nextExpiry: () => api.nextExpiry(),
    trigger: () => pick(debounced)(),
    'trigger.cancel': () => pick(debounced).cancel(),
    spawn: () => void tasks.push(api.spawn(taskBody(false))),
    cancelTask: () => api.cancelTask(recent(tasks)),
    'ticker.stop': () => void recent(tickers).stop(),
    settle: () => void promises.push((recent(promises).settle(), openPromise())),
    k_sem_give: () => api.k_sem_give(pick(semaphores)),
    'k_sem_take at once': () => api.k_sem_take(pick(semaphores), api.K_USEC(0)),
    k_sem_count_get: () => api.k_sem_count_get(pick(semaphores)),
    k_sem_reset: () => api.k_sem_reset(pick(semaphores)),
    k_wakeup: () => api.k_wakeup(recent(tasks)),
    k_work_schedule: () => api.k_work_schedule(pick(items), someTimeout()),
    k_work_reschedule: () => api.k_work_reschedule(pick(items), someTimeout()),
    k_work_cancel_delayable: () => api.k_work_cancel_delayable(pick(items)),
    rtems_event_send: () => api.rtems_event_send(recent(tasks), pick(EVENTS)),
    rtems_task_suspend: () => withAnother((task) => api.rtems_task_suspend(task)),
    rtems_task_resume: () => api.rtems_task_resume(recent(tasks)),
  };

  /** What only a task may call. */
  const inTask: Calls = {
    sleep: () => api.sleep(someTime()),
    join: () => withAnother((task) => api.join(task)),
    'withTimeout of a function': () => api.withTimeout(someTime() * 2, taskBody(true)),
    'withTimeout of a promise': () => api.withTimeout(someTime(), recent(promises).promise),
    async ticker() {
      const beat = api.ticker(somePeriod());
      tickers.push(beat);
      for (let rounds = 3; rounds--; act(true)) record('ticker.next', await beat.next());
    },
    waitForEdge: () =>
      api.waitForEdge(0, { edge: pick(['rising', 'falling', undefined]), timeout: pick([someTime(), undefined]) }),
    k_sem_take: () => api.k_sem_take(pick(semaphores), someTimeout()),
    k_sleep: () => api.k_sleep(someTimeout()),
    k_usleep: () => api.k_usleep(someTime()),
    rtems_event_receive: () => receive(pick(EVENTS), random(2) * RTEMS_EVENT_ANY, random(8)),
    'rtems_event_receive at once': () =>
      receive(pick([0, ...EVENTS]), RTEMS_NO_WAIT | (random(2) * RTEMS_EVENT_ANY), 0),
    'rtems_task_suspend of itself': () => api.rtems_task_suspend(RTEMS_SELF),
  };

  /** Each run leaves out about half of the calls, so that the others meet more often. */
  const [instantCalls, taskCalls] = [anywhere, inTask].map((calls) =>
    Object.keys(calls).filter((_, index) => !index || random(2)),
  );

  function withAnother(call: (task: number) => unknown) {
    const task = recent(tasks);
    return task === api.k_current_get() ? undefined : call(task);
  }

  /** Makes a few calls that do not block. If `busy`, time may pass between them. */
  function act(busy: boolean) {
    while (fuel > 0 && random(3)) {
      const name = pick(instantCalls);
      fuel--;
      if (busy && !random(12)) stall(someTime());
      record(name, anywhere[name]());
    }
  }

  function callback(name: string) {
    const label = ++labels;
    return () => {
      record(name, label);
      act(false);
    };
  }

  /** Ends a callback: at once, or after a while, and then perhaps with an error. */
  function linger() {
    return random(3) ? api.sleep(someTime()).then(() => random(8) || Promise.reject(failure('Own'))) : undefined;
  }

  function round(missed: number) {
    record('round', missed);
    return linger();
  }

  function handler(index: number) {
    record('work', index);
    act(true);
    return linger();
  }

  function taskBody(isChild: boolean) {
    const label = ++labels;
    return async () => {
      record('began', label);
      if (isChild) tasks.push(api.k_current_get());
      for (let calls = random(isChild ? 3 : 8); calls > 0; calls--) {
        act(true);
        const name = pick(taskCalls);
        try {
          record(name, await inTask[name]());
        } catch (error) {
          record(name, error.name);
          // A task that goes on is one whose clean-up waits.
          if (!random(3)) throw error;
        }
      }
      record('ended', label);
      if (!random(8)) throw failure('Own');
      return label;
    };
  }

  /** The code outside any task. */
  return async function main(steps: number) {
    while (steps--) {
      fuel = FUEL;
      if (!random(2)) anywhere.spawn();
      act(true);
      if (!random(3)) pin.edge(!random(2), Math.min(random(500), api.uptime()));
      await api.sleep(random(4) * 1000);
      record('watches', pin.watches());
    }
    api.cancel(periodic);
    fuel = 0;
  };
}
