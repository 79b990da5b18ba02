/**
 * Runs a realm's promise reactions, and finds the rejections that nothing handles. Node's `unhandledRejection` event
 * will not do for that: it comes too late to stop the clock, and a test runner takes it for a fault of the test.
 */
import { promiseHooks } from 'node:v8';
import type { Realm } from './realm.ts';

export class Reactions {
  /** Running reactions costs more than an expiry does, so it is done only when there may be some. */
  mayBePending = false;
  private readonly handled = new WeakSet<Promise<unknown>>();
  /** Promises that had no handler when they settled. */
  private unwatched: Promise<unknown>[] = [];

  /** Follows the promises that are made and settled during `work`. */
  during<Result>(work: () => Result): Result {
    const stop = promiseHooks.createHook({
      init: (_promise, parent) => {
        this.mayBePending = true;
        if (parent) this.handled.add(parent);
      },
      settled: (promise) => {
        this.mayBePending = true;
        if (!this.handled.has(promise)) this.unwatched.push(promise);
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
      if (this.handled.has(promise) || !(promise instanceof realm.global.Promise)) continue;
      this.handled.add(promise.then(undefined, keep));
    }
    realm.runReactions();
    return reasons;
  }
}
