import { expect, test, vi } from 'vitest';
import { expectKernelToMatchModel } from '../model/against-model.ts';
import { installThumbMachine } from '../support/thumb-machine.ts';

vi.mock('#queue', () => import('../../hal/espruino/native/queue.ts'));

test('the kernel matches the naive model with the machine code as its queue', () => {
  const machine = installThumbMachine();
  expectKernelToMatchModel(40);
  expect(machine.stats.instructions).toBeGreaterThan(1e6);
});
