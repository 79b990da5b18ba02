import { expect, test, vi } from 'vitest';
import { expectKernelToMatchModel } from '../model/against-model.ts';
import { createThumbMachine } from '../support/thumb-machine.ts';

vi.mock('../../firmware/kernel/queue.ts', () => import('../../hal/espruino/native/queue.ts'));

test('the kernel matches the naive model with the machine code as its queue', () => {
  const machine = createThumbMachine();
  vi.stubGlobal('E', machine.E);
  expectKernelToMatchModel(40);
  expect(machine.stats.instructions).toBeGreaterThan(1e6);
});
