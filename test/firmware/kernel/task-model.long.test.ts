import { expect, test } from 'vitest';
import { expectTasksToMatchModel } from '../../model/tasks/against-model.ts';
import { createFakePin } from '../../model/tasks/subjects.ts';
import { ENGINES, loadInterruptible } from '../../support/interruptible.ts';

test.for(ENGINES)('tasks on the %s engine match a naive model, and leave no lock', async (engine) => {
  const pin = createFakePin();
  const { library, machine } = loadInterruptible(engine, pin.globals);
  await expectTasksToMatchModel(library, pin, engine === 'arm' ? 100 : 500);
  expect(machine.locked).toEqual([]);
});
