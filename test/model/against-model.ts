import fc from 'fast-check';
import { expect } from 'vitest';
import { createMockHal } from '../../entries/testing.ts';
import { createKernelSubject } from './kernel-subject.ts';
import { createModel } from './model.ts';
import { createRandom } from './random.ts';
import { createWorkload, EPOCH } from './workload.ts';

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

/** Holds the kernel, with whichever queue is loaded, against the naive model. */
export function expectKernelToMatchModel(numRuns: number) {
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
      expect(observe((onError) => createKernelSubject(createMockHal(), onError), run)).toEqual(expected);
    }),
    { seed: 1, numRuns },
  );
  expect(errors, 'callbacks must have run, and some have thrown').toBeGreaterThan(numRuns);
}
