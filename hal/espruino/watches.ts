/** The kernel's pin watches. They outlive an application's bare `clearWatch()`. */
import type { Espruino, Pin, WatchOptions } from './globals.ts';
import { unwrap, wrap } from './wrappers.ts';

declare const setWatch: Espruino['setWatch'];
declare const getTime: Espruino['getTime'];

type Listener = Parameters<Espruino['setWatch']>[0];

interface Watch {
  set(): void;
  id?: number;
}

let watches: Watch[] = [];

/** In the place of `clearWatch`, for as long as the kernel has a watch. */
function clear(): void {
  // eslint-disable-next-line prefer-rest-params
  const given = arguments;
  const inner = (clear as unknown as Espruino).clearWatch;
  if (!given.length) {
    inner();
    watches.forEach((watch) => watch.set());
  } else if (!watches.some((watch) => watch.id === given[0])) {
    inner(given[0]);
  }
}

/** @seldom */
export function checkPin(pin: Pin | undefined): void {
  if (pin === undefined || pin === null) throw new Error('tickwork: invalid pin: ' + pin);
}

/**
 * Calls `listener` on each rising edge, with any further `options` of `setWatch`. Returns the function that ends the
 * watch. `keep` is given that before the watch begins, for a caller that must end it even if this is broken off.
 */
export function watchPin(
  pin: Pin,
  listener: Listener,
  options?: Partial<WatchOptions>,
  keep?: (unwatch: () => void) => void,
): () => void {
  const watch: Watch = {
    set(): void {
      watch.id = setWatch(
        listener,
        pin,
        Object.assign({ repeat: true, edge: 'rising', debounce: 0 } as const, options),
      );
    },
  };
  const unwatch = (): void => {
    watch.id = watch.id && (clear as unknown as Espruino).clearWatch(watch.id);
    watches = watches.filter((other) => other !== watch);
    if (!watches.length) unwrap('clearWatch', clear);
  };
  if (keep) keep(unwatch);
  wrap('clearWatch', clear);
  try {
    watch.set();
  } finally {
    if (!watch.id) unwatch();
  }
  if (!watch.id) throw new Error('tickwork: cannot watch pin ' + pin);
  watches.push(watch);
  return unwatch;
}

/** Reports each rising edge with its age in microseconds, by the time that the interrupt stamped on it. */
export function watchPulses(pin: Pin, listener: (age: number) => void): () => void {
  return watchPin(pin, (edge) => listener((getTime() - edge.time) * 1e6));
}

/** The same for any edge, with the pin's new state. `debounce` is in microseconds, and by default Espruino's own for that pin. */
export function watchEdges(
  pin: Pin,
  edge: WatchOptions['edge'],
  debounce: number | undefined,
  listener: (age: number, state: boolean) => void,
): () => void {
  const options = { edge, debounce: debounce && debounce / 1000 };
  return watchPin(pin, (event) => listener((getTime() - event.time) * 1e6, !!event.state), options);
}
