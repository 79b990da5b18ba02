import { describe, test } from 'vitest';
import { CLOCKS, expectEngineToMatchModel } from '../../model/subjects.ts';
import { ENGINES } from '../../support/interruptible.ts';

describe.for(ENGINES)('the %s engine', (engine) => {
  test.for(Object.keys(CLOCKS))(
    'matches a naive model through starts, cancels, stalls and clock steps, on %s',
    (clock) => {
      expectEngineToMatchModel(engine, clock, engine === 'arm' ? 12 : 40);
    },
  );
});
