/**
 * Runs a realm's promise reactions, and finds the rejections that nothing handles. Node's `unhandledRejection` event
 * will not do for that: it comes too late to stop the clock, and a test runner takes it for a fault of the test.
 */
import { promiseHooks } from 'node:v8';
import type { Realm } from './realm.ts';

/** Marks a promise that has a handler. A `WeakSet` would be slow for the millions that a long run makes. */
const HANDLED = Symbol('handled');

type Marked = Promise<unknown> & { [HANDLED]?: true };

export class Reactions {
  /** Running reactions costs more than an expiry does, so it is done only when there may be some. */
  mayBePending = false;
  /** Promises that had no handler when they settled. */
  private unwatched: Marked[] = [];
  private readonly onPromise: () => void;

  /** `onPromise` is called for each promise that is made. */
  constructor(onPromise: () => void) {
    this.onPromise = onPromise;
  }

  /** Follows the promises that are made and settled during `work`. */
  during<Result>(work: () => Result): Result {
    const stop = promiseHooks.createHook({
      init: (_promise, parent?: Marked) => {
        this.onPromise();
        this.mayBePending = true;
        if (parent) parent[HANDLED] = true;
      },
      settled: (promise: Marked) => {
        this.mayBePending = true;
        if (!promise[HANDLED]) this.unwatched.push(promise);
      },
    });
    try {
      return work();
    } finally {
      stop();
    }
  }

  /** Runs reactions until none is left. Returns whether there may have been any. */
  run(realm: Realm, onUnhandled: (reason: unknown) => void): boolean {
    if (!this.mayBePending) return false;
    while (this.mayBePending) {
      realm.runReactions();
      const reasons = this.unwatched.length ? this.takeRejections(realm) : [];
      this.mayBePending = false;
      for (const reason of reasons) onUnhandled(reason);
    }
    return true;
  }

  private takeRejections(realm: Realm): unknown[] {
    const reasons = new realm.global.Array<unknown>();
    const keep = reasons.push.bind(reasons);
    for (const promise of this.unwatched.splice(0)) {
      // A promise of the host's comes from a fake device.
      if (promise[HANDLED] || !(promise instanceof realm.global.Promise)) continue;
      (promise.then(undefined, keep) as Marked)[HANDLED] = true;
    }
    realm.runReactions();
    return reasons;
  }
}
