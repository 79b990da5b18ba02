import { critical, now } from '#engine';
import { onShutdown } from '../boot.ts';
import { checkTime, reject } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { refuse } from '../timers/options.ts';
import { wait, wake, whenEnded } from './wait.ts';

export interface EdgeOptions {
  /** The default is `both`. */
  edge?: 'rising' | 'falling' | 'both';
  /** How long the pin must stay at its new level. The default is Espruino's: 25 ms for a button, and none for any other pin. */
  debounce?: Duration;
  /** By default there is no limit. */
  timeout?: Duration;
}

export interface Edge {
  /** The uptime at which the interrupt saw it. */
  time: Duration;
  state: boolean;
}

/** Starts reporting a pin's edges, each with its age in microseconds. Returns the function that stops it. */
export type WatchEdges = (
  edge: NonNullable<EdgeOptions['edge']>,
  debounce: number | undefined,
  listener: (age: number, state: boolean) => void,
) => () => void;

/** Resolves to the next edge, or to nothing at the time-out. The watch ends with the wait, however that ends. */
export function awaitEdge(watch: WatchEdges, options: EdgeOptions | undefined): Promise<Edge | undefined> {
  const given = options || {};
  if (typeof given !== 'object') reject('options', given);
  const edge = given.edge === undefined ? 'both' : given.edge;
  if (['rising', 'falling', 'both'].indexOf(edge) < 0) reject('edge', edge);
  if (given.debounce !== undefined) checkTime(given.debounce, 'debounce', 0);
  const deadline = given.timeout === undefined ? undefined : checkTime(given.timeout, 'timeout', 0) + now();

  // Edges come from the event loop, so the watch needs no critical section, which would take more stack.
  const unwatch = watch(edge, given.debounce, (age, state) => {
    wake(waiting!, { time: Math.max(0, Math.round(now() - age)) as Duration, state });
  });
  const forget = onShutdown(unwatch);
  const release = (): void => {
    unwatch();
    forget();
  };
  const waiting = critical(() => wait<Edge | undefined>(undefined, deadline));
  if (waiting) critical(() => whenEnded(waiting, release));
  else release();
  return (waiting || refuse()).promise;
}
