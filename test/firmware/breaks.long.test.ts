import { describe, test } from 'vitest';
import { ENGINES } from '../support/interruptible.ts';
import { expectToOutliveBreaks, SCENES } from './breaks.ts';

describe.for(ENGINES)('on the %s engine', (engine) => {
  describe.for(['ticklessSource', 'manualSource', 'pinSource'])('and the %s', (source) => {
    test.for(SCENES)('the other timers and tasks go on wherever %s is broken off', (scene) =>
      expectToOutliveBreaks(engine, source, scene),
    );
  });
});
