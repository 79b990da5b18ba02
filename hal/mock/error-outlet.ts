import { setImmediate } from 'node:timers';

/** Where the mock sends an error that nothing handled. It cannot throw at once, because the kernel would catch that. */
export class ErrorOutlet {
  private held?: { error: unknown };
  private readonly rethrows: boolean;
  private readonly isAwaited: () => boolean;

  /** `isAwaited` tells whether an asynchronous caller is about to call `throwHeld`. */
  constructor(rethrows: boolean, isAwaited: () => boolean) {
    this.rethrows = rethrows;
    this.isAwaited = isAwaited;
  }

  /** Only one error can be thrown, so any that come while it is held are printed. */
  report(error: unknown, name?: string): void {
    if (!this.rethrows || this.held) return console.error(name ? `Uncaught in ${name}:` : 'Uncaught', error);
    this.held = { error };
    // If no advance takes it, it becomes an uncaught exception, which fails the run in any test runner.
    setImmediate(() => this.isAwaited() || this.throwHeld());
  }

  throwHeld(): void {
    const { held } = this;
    this.held = undefined;
    if (held) throw held.error;
  }
}
