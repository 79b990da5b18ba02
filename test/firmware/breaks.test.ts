import { describe, test } from 'vitest';
import { ENGINES } from '../support/interruptible.ts';
import { expectToOutliveBreaks } from './breaks.ts';

/** One place in this many is tried. The long test tries them all, and more calls. */
const STRIDES = { portable: { call: 1, pass: 3 }, arm: { call: 2, pass: 17 } };

describe.for(ENGINES)('on the %s engine, the other timers and tasks go on', (engine) => {
  test.for(['after', 'sleep'])('when %s is broken off', (call) =>
    expectToOutliveBreaks(engine, 'ticklessSource', call, STRIDES[engine].call),
  );

  test('when a pass or a turn is broken off', () =>
    expectToOutliveBreaks(engine, 'ticklessSource', 'a pass and its turns', STRIDES[engine].pass));
});
