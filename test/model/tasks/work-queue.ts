/** The model of Zephyr's delayable work, and of the queue that runs it. */
import type { Scheduler } from './scheduler.ts';
import { EBUSY } from './zephyr.ts';

const RUNNING_AND_CANCELING = 3;

interface Work {
  handler(): Promise<unknown> | undefined;
  delayed?: boolean;
  timer?: number;
  /** The end of its delay found it in the queue, or put it there. */
  expired?: boolean;
}

export function modelWorkQueue(kernel: Scheduler) {
  const thread = { id: -2, urgent: true };
  let queue: Work[] = [];
  let running: Work | undefined;
  let canceling: Work | undefined;

  function runNext() {
    if (running || !(running = queue.shift())) return;
    running.expired = false;
    const promise = running.handler();
    if (promise) promise.catch(kernel.report).then(finish);
    else finish();
  }

  function finish() {
    running = canceling = undefined;
    kernel.queue(thread, runNext);
  }

  function submit(work: Work) {
    if (work === canceling) return -EBUSY;
    if (queue.includes(work)) return 0;
    queue.push(work);
    kernel.queue(thread, runNext);
    return work === running ? 2 : 1;
  }

  /** If the delay ended while the caller was busy, the queue's thread would have pre-empted it. */
  function catchUp(work: Work) {
    if (!work.expired || kernel.clock.expiryInProgress() !== undefined) return;
    while (queue.length && !running) kernel.runAs(thread, runNext);
  }

  function endDelay(work: Work) {
    kernel.clock.cancel(work.timer!);
    work.delayed = false;
  }

  function reschedule(work: Work, delay: number) {
    endDelay(work);
    if (!delay) return submit(work);
    const expire = () => {
      work.delayed = false;
      work.expired = submit(work) !== -EBUSY;
    };
    work.delayed = true;
    if (delay < Infinity) work.timer = kernel.arm((kernel.clock.expiryInProgress() ?? kernel.now()) + delay, expire);
    return 1;
  }

  return {
    K_WORK_DELAYABLE_DEFINE: (handler): Work => ({ handler }),
    k_work_reschedule(work: Work, delay: number) {
      catchUp(work);
      return reschedule(work, delay);
    },
    k_work_schedule(work: Work, delay: number) {
      catchUp(work);
      return work.delayed || queue.includes(work) || work === canceling ? 0 : reschedule(work, delay);
    },
    k_work_cancel_delayable(work: Work) {
      catchUp(work);
      endDelay(work);
      queue = queue.filter((other) => other !== work);
      work.expired = false;
      if (work === running) canceling = work;
      return work === running ? RUNNING_AND_CANCELING : 0;
    },
  };
}
