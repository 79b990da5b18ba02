/* eslint-disable no-restricted-imports -- This entry runs only on the host, and offers the simulator to tests. */
import type { SimulatedBoard, SimulateOptions } from '../tools/sim/simulated-board.ts';

export { createMockHal } from '../hal/mock/mock-hal.ts';
export type { MockHal, MockHalOptions } from '../hal/mock/mock-hal.ts';
export type { MockSignal } from '../hal/mock/virtual-signal.ts';
export type * from '../tools/sim/simulated-board.ts';

/** Builds the application in the file `app`, and runs its start-up on a simulated board. An error there rejects. */
export async function simulate(app: string | URL, options: SimulateOptions = {}): Promise<SimulatedBoard> {
  // Loaded on first use, so that a test that needs only the mock does not wait for the compilers.
  const { startBoard } = await import('../tools/sim/simulate.ts');
  return startBoard(app, options);
}
