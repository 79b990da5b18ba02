/** The model and the kernel, in the one shape that the workload drives: the public calls, a clock and a pin. */
import { createMockHal } from '../../../entries/testing.ts';
import { modelNative, modelPin } from './native.ts';
import { modelRtems } from './rtems.ts';
import { Scheduler } from './scheduler.ts';
import { modelWorkQueue } from './work-queue.ts';
import { modelZephyr } from './zephyr.ts';

/** The calls that first deliver the expiries that are due. */
const DELIVERING = /^(k_sem_|k_work_|k_wakeup|rtems_)/;

export function createModelSubject(onError) {
  const kernel = new Scheduler(onError);
  const api = { ...modelNative(kernel), ...modelZephyr(kernel), ...modelWorkQueue(kernel), ...modelRtems(kernel) };
  for (const [name, call] of Object.entries(api)) {
    if (DELIVERING.test(name)) api[name] = (...values) => (kernel.clock.nextExpiry(), call(...values));
  }
  return { api, pin: modelPin(kernel), stall: kernel.clock.stall, advance: (duration) => kernel.advance(duration) };
}

export type Subject = ReturnType<typeof createModelSubject>;

/** Espruino's watches, on a clock that stands at zero, so that an edge's stamp is minus its age. */
export function createFakePin() {
  const watches = new Map();
  let lastId = 0;
  return {
    globals: {
      setWatch: (listener, _pin, { edge }) => (watches.set(++lastId, { listener, edge }), lastId),
      clearWatch: (id) => void watches.delete(id),
      getTime: () => 0,
    },
    watches: () => watches.size,
    edge(state: boolean, age: number) {
      for (const watch of [...watches.values()]) {
        if (watch.edge !== (state ? 'falling' : 'rising')) watch.listener({ time: -age / 1e6, state });
      }
    },
  };
}

/** Boots the kernel that `api` belongs to, on the mock HAL. Its globals must be those of `pin`. */
export function createKernelSubject(api, pin, onError): Subject {
  const hal = createMockHal();
  api.boot(hal, { onError });
  return { api, pin, stall: hal.stall, advance: hal.advanceAsync };
}
