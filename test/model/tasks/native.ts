/** The model of the native calls that work with tasks. */
import { PARTS } from '../workload.ts';
import { failure, MAIN, type Scheduler, type Wait } from './scheduler.ts';

function debounce(kernel: Scheduler, delay: number, callback: () => void) {
  let timer = 0;
  const cancel = () => kernel.clock.cancel(timer);
  const trigger = () => {
    cancel();
    timer = kernel.arm(kernel.now() + delay, callback);
  };
  return Object.assign(trigger, { cancel });
}

function everyWithoutOverlap(kernel: Scheduler, period: number, callback, policy) {
  let open = false;
  let dropped = 0;
  function expire(missed: number) {
    // A burst brings each period in a call of its own, and its `missed` only says that another follows.
    if (open) return void (dropped += policy === 'burst' ? 1 : 1 + missed);
    const promise = callback(missed + dropped);
    dropped = 0;
    open = promise !== undefined;
    promise?.catch(kernel.report).then(() => (open = false));
  }
  return kernel.clock.every(period * PARTS, (missed) => kernel.runAs(MAIN, () => expire(missed)), period, policy);
}

function ticker(kernel: Scheduler, period: number) {
  let due = kernel.now() + period;
  let stopped = false;
  function tick() {
    const missed = Math.floor((kernel.now() - due) / period);
    due += (missed + 1) * period;
    return missed;
  }
  const refuse = (wait: Wait) => wait.end(failure('CancelledError'));
  return {
    next: () => kernel.wait(tick, { due, late: tick, begin: (wait) => stopped && refuse(wait) }),
    stop() {
      stopped = true;
      kernel.waitsOn(tick).forEach(refuse);
    },
  };
}

function withTimeout(kernel: Scheduler, limit: number, work) {
  function begin(wait: Wait) {
    if (typeof work === 'function') wait.child = kernel.spawn(work, wait.end);
    else work.then(wait.end, wait.end);
  }
  return kernel.wait(work, { begin, due: kernel.now() + limit, late: () => failure('TimeoutError') });
}

export function modelNative(kernel: Scheduler) {
  const { cancel, pause, resume, isRunning, nextExpiry, uptime } = kernel.clock;
  return {
    ...{ cancel, pause, resume, isRunning, nextExpiry, uptime },
    after: (delay, callback) => kernel.arm(kernel.now() + delay, callback),
    every: (period, callback, { missed }) => everyWithoutOverlap(kernel, period, callback, missed),
    debounce: (delay, callback) => debounce(kernel, delay, callback),
    ticker: (period) => ticker(kernel, period),
    withTimeout: (limit, work) => withTimeout(kernel, limit, work),
    spawn: (body) => kernel.spawn(body).id,
    sleep: (delay) => kernel.wait('time', { due: kernel.now() + delay }),
    join: (id) => kernel.wait(kernel.living(id), { ready: () => !kernel.living(id) && { outcome: undefined } }),
    cancelTask(id) {
      const task = kernel.living(id);
      if (task) kernel.cancel(task);
      return task !== undefined;
    },
    waitForEdge: (_pin, { edge = 'both', timeout = Infinity }) => kernel.wait(edge, { due: kernel.now() + timeout }),
  };
}

/** The pin that `waitForEdge` watches. */
export function modelPin(kernel: Scheduler) {
  const watching = (...edges: unknown[]) => kernel.waits.filter((wait) => edges.includes(wait.on));
  return {
    watches: () => watching('rising', 'falling', 'both').length,
    edge(state: boolean, age: number) {
      for (const wait of watching(state ? 'rising' : 'falling', 'both')) wait.end({ time: kernel.now() - age, state });
    },
  };
}
