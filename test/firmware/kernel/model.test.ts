import { test } from 'vitest';
import { expectKernelToMatchModel } from '../../model/against-model.ts';

test('the kernel matches a naive model through starts, cancels, restarts, stalls and clock steps', () => {
  expectKernelToMatchModel(400);
});
