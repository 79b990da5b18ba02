/*
 * What every routine does as it ends, and how the kernel outlives code that is broken off.
 *
 * Ctrl-C, a full RAM and a full stack unwind JavaScript, but machine code always gets control back. Its state stays
 * whole, and all that it can lose is its alarm.
 */
#include "kernel.h"

Kernel state __attribute__((section(".state"), used));

/*
 * No function can be called while JavaScript is unwinding, except that Espruino runs an object's `toString` in a
 * fresh context. The rescuer's is `resume`.
 */
SINGLE void rescue(void) {
  kernel->rescuing = true;
  kernel->failed = false;
  unlock(ESPRUINO->operate(kernel->hooks[RESCUER], 0, '+'));
  kernel->rescuing = false;
}

/* Runs the pass that was held back, once nothing is masked, and gives the caller its register back. */
SHARED void leave(Kernel **outer) {
  if (!kernel->masked && !kernel->rescuing) {
    while (kernel->pending && !kernel->failed) {
      /* The source may call routines too, and they end here as well. */
      kernel->pending = false;
      read_clock(false);
      pass();
    }
    if (kernel->failed && !kernel->waking) {
      keep(RESERVE, 0);
      rescue();
      /* After an exception, the rescue can be what finds the RAM full. */
      if (kernel->failed) rescue();
      kernel->failed = false;
    }
  }
  kernel = *outer;
}

/* Does what the unwinding prevented: the end of an expiry if one is open, and otherwise the setting of the alarm. */
ENTRY void resume(void) {
  ENTER_CORE;
  Expiry *expiry = kernel->expiry;
  if (expiry) {
    if (kernel->exposed && has_room()) run(CATCH, 0, 0);
    expiry->failed = true;
    conclude(expiry);
  } else {
    set_alarm(kernel->now);
    set_timeout();
  }
}

ENTRY void dispatch(JsVar *connect) {
  ENTER(connect, );
  kernel->pending = true;
}

/* Returns whether any other routine is under way. */
ENTRY bool pin(JsVar *value, enum Hook hook) {
  ENTER_CORE;
  keep(hook, lock(value));
  return kernel->masked | kernel->waking;
}

/* Tests what the kernel assumes of Espruino: that `this` arrives, and that `===` has its token. */
ENTRY bool selfCheck(JsVar *connect, JsVar *same, JsVar *number, JsVar *text) {
  ENTER_CORE;
  return connect == same && is_delay(number) && !is_delay(text);
}
