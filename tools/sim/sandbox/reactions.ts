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
  /**
   * Looking for reactions costs more than an expiry does, so a program without promises is spared it. Any other needs
   * it after every turn, because no hook tells of a promise that is resolved with another.
   */
  private hasPromises = false;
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
        this.hasPromises = true;
        if (parent) parent[HANDLED] = true;
      },
      settled: (promise: Marked) => {
        if (!promise[HANDLED]) this.unwatched.push(promise);
      },
    });
    try {
      return work();
    } finally {
      stop();
    }
  }

  /** Runs reactions until none is left. */
  run(realm: Realm, onUnhandled: (reason: unknown) => void): void {
    if (!this.hasPromises) return;
    realm.runReactions();
    while (this.unwatched.length) {
      for (const reason of this.takeRejections(realm)) onUnhandled(reason);
      realm.runReactions();
    }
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
