/** Stands for Ctrl-C, a full RAM or a full stack while it unwinds JavaScript. */
const BREAK = new Error('execution was broken off');

/** The interpreter's state of execution: an exception that machine code holds up, or a break that no `catch` sees. */
export class Execution {
  /** Asked at each place where a break can come. */
  shouldBreak: () => boolean = () => false;
  private broken = false;
  private held?: { error: unknown };

  get isUnwinding(): boolean {
    return this.broken || !!this.held;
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
      if (error !== BREAK) this.held = { error };
      return undefined;
    }
  }

  /** Goes on unwinding, once machine code has returned. */
  rethrow(): void {
    const { held } = this;
    this.held = undefined;
    if (this.broken) throw BREAK;
    if (held) throw held.error;
  }

  /** As `jspExecuteFunction`, which runs even while its caller is unwinding. */
  afresh(call: () => unknown): unknown {
    const { broken, held } = this;
    this.broken = false;
    this.held = undefined;
    const result = this.attempt(call);
    this.broken ||= broken;
    this.held = held ?? this.held;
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

  /** Espruino's promises: a break passes through the constructor, and a reaction that is broken off gives `undefined`. */
  promiseClass() {
    const shield = (reaction) => reaction && ((value) => this.fromEventLoop(() => reaction(value)));
    const passBreakOn = () => this.broken && this.rethrow();
    return class Promise<Value> extends globalThis.Promise<Value> {
      constructor(executor) {
        super((resolve, reject) => {
          try {
            executor(resolve, reject);
          } catch (error) {
            if (error !== BREAK) throw error;
          }
        });
        passBreakOn();
      }

      override then(onValue?, onError?) {
        return super.then(shield(onValue), shield(onError)) as never;
      }
    };
  }
}
