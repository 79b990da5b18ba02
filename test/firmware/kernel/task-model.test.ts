import * as native from 'tickwork';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { onTestFinished, test, vi } from 'vitest';
import { expectTasksToMatchModel } from '../../model/tasks/against-model.ts';
import { createFakePin } from '../../model/tasks/subjects.ts';

test('tasks, their waits and the RTOS calls that end them match a naive model', async () => {
  const pin = createFakePin();
  for (const [name, value] of Object.entries(pin.globals)) vi.stubGlobal(name, value);
  onTestFinished(() => void vi.unstubAllGlobals());
  await expectTasksToMatchModel({ ...native, ...zephyr, ...rtems }, pin, 40);
});
