/** Reports each expiry, and each turn of a task, for traces. It takes JavaScript, so it costs far more than the counters do. */
import { setObserver } from '#engine';
import type { Expiry } from '../engine/contract.ts';

let observers: ((expiry: Expiry) => void)[] = [];

/** @seldom */
function replace(next: typeof observers): void {
  observers = next;
  setObserver(next.length > 1 ? (expiry): void => next.forEach((observer) => observer(expiry)) : next[0]);
}

/** Returns the function that ends this. @seldom */
export function observe(observer: (expiry: Expiry) => void): () => void {
  replace(observers.concat([observer]));
  return () => replace(observers.filter((other) => other !== observer));
}
