// Runs the steps into which the build cuts an async function. See ../async/steps.ts for what a step looks like.

type Settle = (outcome?: unknown) => void;
type Awaited = Promise<unknown> & { _by?: Call };

/** One call of an async function. The names are short, because Espruino fits four letters into one block. */
interface Call {
  /** The step to run next, or 0 once the function has returned. */
  next: ((this: Call, value: unknown) => unknown) | 0;
  /** 1 if that step is to run at once. A special result could say so too, but comparing objects is slow. */
  jump: number;
  /** The step that catches, while the function is inside a `try`. */
  trap: Call['next'];
  /** The promise that it awaits, or has returned. That promise's `_by` points back. */
  on: Awaited | undefined;
  /** What `trap` has caught. */
  err: unknown;
  /** `resumeCall` and `failCall`, bound to this call. */
  run: Settle | 0;
  fail: Settle | 0;
  /** The promise that the function returns, and the two ways to settle it. */
  end: Promise<unknown>;
  yes: Settle;
  no: Settle;
  /** Espruino frees a new promise whose executor keeps neither of its arguments. */
  keep: Settle | 0;
}

/**
 * Ctrl-C and a full RAM break a step off, and a promise reaction hides that. So `top` is the outermost call that is
 * running, and the kernel fails a call that it still finds there after the turn. A break between two steps shows in
 * `on` and `_by` instead, which firmware/kernel/tasks/runner.ts follows.
 */
const running = ((Promise as { _tw?: { top: Call | 0 } })._tw ||= { top: 0 });

/** The async function calls `run` itself, since a call from here would put one more frame on the C stack. */
export function beginCall(first: Call['next']): Call {
  const call = { next: first, jump: 0, trap: 0 } as Call;
  call.run = resumeCall.bind(call);
  call.fail = failCall.bind(call);
  call.end = new Promise(function (resolve, reject) {
    call.yes = resolve;
    call.no = reject;
  });
  return call;
}

/** Runs steps until one waits or returns. This is the whole cost of an `await`, so rare cases live elsewhere. */
function resumeCall(this: Call, value?: unknown): void {
  const outer = running.top;
  running.top = outer || this;
  do {
    try {
      value = (this.next as Settle)(value);
    } catch (error) {
      value = catchError(this, error);
    }
  } while (this.jump && this.jump--);
  // In this order, a call that the kernel fails has no reaction left that could resume it a second time.
  running.top = outer;
  if (this.next && value instanceof Promise) {
    (value as Awaited)._by = this;
    this.on = value;
    value.then(this.run as Settle, this.fail as Settle);
  } else {
    endTurn(this, value);
  }
}

function catchError(call: Call, error: unknown): void {
  call.err = error;
  call.next = call.trap;
  if (call.trap) call.jump = 1;
  else call.no(error);
}

function failCall(this: Call, reason?: unknown): void {
  this.next = function (): never {
    throw reason;
  };
  (this.run as Settle)();
}

/** Waits for a value that is no promise, or settles the promise of a function that has returned. */
function endTurn(call: Call, value: unknown): void {
  if (call.next) {
    (call.on = new Promise(function (resolve, reject) {
      followValue(value, (call.keep = resolve), reject);
    })).then(call.run as Settle, call.fail as Settle);
  } else {
    if (value instanceof Promise) (value as Awaited)._by = call;
    // Without these cycles, the call is freed at once and needs no garbage collection.
    call.run = call.fail = call.trap = call.keep = call.err = 0;
    call.on = value && typeof (value as Awaited).then === 'function' ? (value as Awaited) : undefined;
    if (value) followValue(value, call.yes, call.no);
    else call.yes(value);
  }
}

/** Espruino's own `resolve` misses a `then` that an object inherits. */
function followValue(value: unknown, resolve: Settle, reject: Settle): void {
  try {
    if (value && typeof (value as Promise<unknown>).then === 'function')
      (value as Promise<unknown>).then(resolve, reject);
    else resolve(value);
  } catch (error) {
    reject(error);
  }
}
