/** What keeps a call that takes something, such as a count or an event, from losing it to a cancellation. */
import { currentTask } from '#engine';

/** A cancelled task must wait, and so be rejected, even for what it could have at once. */
export function isCancelled(): boolean {
  return currentTask().cancelled;
}

/** A result to wake a task with, which `take` works out only as that task resumes. */
export function whenResumed<Result>(take: () => Result): Result {
  return { then: (resolve: (result: Result) => void): void => resolve(take()) } as Result;
}
