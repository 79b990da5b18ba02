/** The kernel's pin watches. They outlive an application's bare `clearWatch()`. */
import type { Espruino, Pin, WatchOptions } from './globals.ts';

declare const global: Espruino;
declare const setWatch: Espruino['setWatch'];
declare const getTime: Espruino['getTime'];

type Listener = Parameters<Espruino['setWatch']>[0];

interface Watch {
  set(): void;
  id?: number;
}

const watches: Watch[] = [];
let clearOwn: Espruino['clearWatch'];

function guardClearWatch(): void {
  clearOwn = global.clearWatch;
  global.clearWatch = function (): void {
    // eslint-disable-next-line prefer-rest-params
    const given = arguments;
    if (!given.length) {
      clearOwn();
      watches.forEach((watch) => watch.set());
    } else if (!watches.some((watch) => watch.id === given[0])) {
      clearOwn(given[0]);
    }
  };
}

export function checkPin(pin: Pin | undefined): void {
  if (pin === undefined || pin === null) throw new Error('tickwork: invalid pin: ' + pin);
}

/** Calls `listener` on each rising edge, with any further `options` of `setWatch`. Returns the function that ends the watch. */
export function watchPin(pin: Pin, listener: Listener, options?: Partial<WatchOptions>): () => void {
  if (!clearOwn) guardClearWatch();
  const watch: Watch = {
    set(): void {
      watch.id = setWatch(
        listener,
        pin,
        Object.assign({ repeat: true, edge: 'rising', debounce: 0 } as const, options),
      );
    },
  };
  watch.set();
  if (!watch.id) throw new Error('tickwork: cannot watch pin ' + pin);
  watches.push(watch);
  return () => {
    const index = watches.indexOf(watch);
    if (index >= 0) clearOwn(watches.splice(index, 1)[0].id);
  };
}

/** Reports each rising edge with its age in microseconds, by the time that the interrupt stamped on it. */
export function watchPulses(pin: Pin, listener: (age: number) => void): () => void {
  return watchPin(pin, (edge) => listener((getTime() - edge.time) * 1e6));
}
