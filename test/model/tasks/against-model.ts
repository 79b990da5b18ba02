import { expect } from 'vitest';
import { createRandom } from '../random.ts';
import { createKernelSubject, createModelSubject } from './subjects.ts';
import { createWorkload } from './workload.ts';

const STEPS = 60;
/** In microseconds: by then the workload has long come to rest. */
const LONG_ENOUGH = 60e6;
const UPTIMES = [0, 2 ** 32 - 5e4, 3.2e13];
/** How many lines before the first difference a failure shows. */
const CONTEXT = 20;

/** These need several calls to meet, so they show that the workload is doing its job. */
const RARE_OUTCOMES = [
  /nextExpiry: null/,
  /trigger.cancel: true/,
  /round: [1-9]/,
  /join: "CancelledError"/,
  /withTimeout of a function: "Own"/,
  /withTimeout of a promise: 1/,
  /ticker.next: [1-9]/,
  /waitForEdge: {/,
  /k_sem_count_get: 3/,
  /k_sleep: -1/,
  /k_usleep: [1-9]/,
  /k_work_reschedule: 2/,
  /k_work_cancel_delayable: 3/,
  /rtems_event_receive: \[0,/,
  /rtems_task_suspend of itself: 0/,
];

/** Returns a line for each thing that happened, with its time and its task. */
async function observe(createSubject, seed: number) {
  const lines: string[] = [];
  /** Tasks are numbered as they appear, since their ids are the kernel's own choice. */
  const tasks = new Map();
  function record(call: string, outcome: unknown) {
    const id = subject.api.k_current_get();
    if (!tasks.has(id)) tasks.set(id, tasks.size);
    lines.push(`${subject.api.uptime()} #${tasks.get(id)} ${call}: ${JSON.stringify(outcome)}`);
  }
  const subject = createSubject((error) => record('reported', error.name));
  subject.stall(UPTIMES[seed % UPTIMES.length]);
  const main = createWorkload(subject, createRandom(Math.imul(seed, 0x9e3779b1)), record);
  await Promise.all([main(STEPS), subject.advance(LONG_ENOUGH)]);
  return lines;
}

/** Holds the kernel that `api` belongs to against the model. */
export async function expectTasksToMatchModel(api, pin, runs: number): Promise<void> {
  const unseen = new Set(RARE_OUTCOMES);
  for (let seed = 1; seed <= runs; seed++) {
    const expected = await observe(createModelSubject, seed);
    const actual = await observe((onError) => createKernelSubject(api, pin, onError), seed);
    const first = expected.findIndex((line, index) => line !== actual[index]);
    const around = (lines: string[]) => (first < 0 ? lines : lines.slice(Math.max(0, first - CONTEXT), first + 3));
    expect(around(actual), `seed ${seed}`).toEqual(around(expected));
    for (const outcome of unseen) if (expected.some((line) => outcome.test(line))) unseen.delete(outcome);
  }
  api.shutdown();
  expect([...unseen], 'outcomes that the workload never reached').toEqual([]);
}
