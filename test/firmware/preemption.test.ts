import { beforeAll, describe, test } from 'vitest';
import { ENGINES } from '../support/interruptible.ts';
import { CALL_NAMES, expectToBeAtomic, useEngine } from './preemption.ts';

/** The long test tries every statement. */
const SAMPLES = { portable: 30, arm: 3 };

describe.for(ENGINES)('on the %s engine', (engine) => {
  beforeAll(() => useEngine(engine));

  test.for(CALL_NAMES)('%s, interrupted at some statements, acts as if the interrupt came before or after it', (name) =>
    expectToBeAtomic(name, SAMPLES[engine]),
  );
});
