/** Stands for Ctrl-C, a full RAM or a full stack while it unwinds JavaScript. */
const BREAK = new Error('execution was broken off');

/** The interpreter's state of execution: an exception that machine code holds up, or a break that no `catch` sees. */
export class Execution {
  /** Asked at each place where a break can come. */
  shouldBreak: () => boolean = () => false;
  private broken = false;
  /** Espruino keeps the fact of an exception apart from its value, and a new promise takes only the value. */
  private hasThrown = false;
  private exception: unknown;

  get isUnwinding(): boolean {
    return this.broken || this.hasThrown;
  }

  /** Comes before every statement, so during a break it also ends each `catch` and `finally` block at once. */
  mayBreak(): void {
    if ((this.broken ||= this.shouldBreak())) throw BREAK;
  }

  /** An allocation that fails breaks execution off. One that is made during a break finds the RAM that this has freed. */
  canAllocate(): boolean {
    if (this.broken) return true;
    return !(this.broken = this.shouldBreak());
  }

  /** Calls JavaScript as machine code does: what is thrown is held, and meanwhile no call does anything. */
  attempt(call: () => unknown): unknown {
    if (this.isUnwinding) return undefined;
    try {
      return call();
    } catch (error) {
      if (error !== BREAK) [this.hasThrown, this.exception] = [true, error];
      return undefined;
    }
  }

  /** Goes on unwinding, once machine code has returned. */
  rethrow(): void {
    if (!this.isUnwinding) return;
    const error = this.hasThrown && this.takeException();
    this.hasThrown = false;
    throw this.broken ? BREAK : error;
  }

  private takeException(): unknown {
    const { exception } = this;
    this.exception = undefined;
    return exception;
  }

  /** As `jspExecuteFunction`, which runs even while its caller is unwinding. */
  afresh(call: () => unknown): unknown {
    const { broken, hasThrown } = this;
    this.broken = this.hasThrown = false;
    const result = this.attempt(call);
    this.broken ||= broken;
    this.hasThrown ||= hasThrown;
    return result;
  }

  /** Calls JavaScript as the event loop does, which is where a break ends. */
  fromEventLoop<Result>(call: () => Result): Result | undefined {
    try {
      return call();
    } catch (error) {
      if (error !== BREAK) throw error;
      return undefined;
    } finally {
      this.broken = false;
    }
  }

  /**
   * Espruino's promises. A break ends in the executor or the reaction where it came, and a new promise is rejected with
   * any exception that is waiting.
   */
  promiseClass() {
    const shield = (reaction) => reaction && ((...values) => this.fromEventLoop(() => reaction(...values)));
    const takeException = () => this.takeException();
    return class Promise<Value> extends globalThis.Promise<Value> {
      constructor(executor) {
        super((resolve, reject) => {
          shield(executor)(resolve, reject);
          const waiting = takeException();
          if (waiting !== undefined) reject(waiting);
        });
      }

      override then(onValue?, onError?) {
        return super.then(shield(onValue), shield(onError)) as never;
      }
    };
  }
}
