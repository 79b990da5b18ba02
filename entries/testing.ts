export { createMockHal } from '../hal/mock/mock-hal.ts';
export type { MockHal, MockHalOptions } from '../hal/mock/mock-hal.ts';
export type { MockSignal } from '../hal/mock/virtual-signal.ts';
