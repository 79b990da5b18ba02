import fc from 'fast-check';
import { expect } from 'vitest';
import { createModel } from './model.ts';
import { createRandom } from './random.ts';
import { createWorkload, EPOCH, type Subject } from './workload.ts';

const THREW = -1;

function observe(create, { seed, slots, steps, uptime }) {
  const values: number[] = [];
  const subject = create(() => values.push(THREW));
  subject.stall(uptime);
  subject.setDate(EPOCH);
  const workload = createWorkload(subject, createRandom(seed), slots, (value) => values.push(value));
  for (let step = 0; step < steps; step++) workload.step();
  workload.cancelAll();
  return values;
}

/** Holds the kernel that `createSubject` boots against the naive model. */
export function expectKernelToMatchModel(createSubject: (onError: () => void) => Subject, numRuns: number) {
  let errors = 0;
  const runs = fc.record({
    seed: fc.integer(),
    slots: fc.integer({ min: 1, max: 70 }),
    steps: fc.integer({ min: 0, max: 400 }),
    uptime: fc.constantFrom(0, 2 ** 31 - 5e4, 2 ** 32 - 5e4, 3.2e13),
  });
  fc.assert(
    fc.property(runs, (run) => {
      const expected = observe(createModel, run);
      errors += expected.filter((value) => value === THREW).length;
      expect(observe(createSubject, run)).toEqual(expected);
    }),
    { seed: 1, numRuns },
  );
  expect(errors, 'callbacks must have run, and some have thrown').toBeGreaterThan(numRuns);
}
