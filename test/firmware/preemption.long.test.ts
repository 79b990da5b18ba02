import { beforeAll, describe, test } from 'vitest';
import { ENGINES } from '../support/interruptible.ts';
import { CALL_NAMES, expectToBeAtomic, useEngine } from './preemption.ts';

describe.for(ENGINES)('on the %s engine', (engine) => {
  beforeAll(() => useEngine(engine));

  test.for(CALL_NAMES)('%s, interrupted at any statement, acts as if the interrupt came before or after it', (name) =>
    expectToBeAtomic(name),
  );
});
