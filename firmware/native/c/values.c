/* Values of the interpreter's, and calls into it. Unless it says otherwise, a function here uses up the locks it is
 * given. */
#include "kernel.h"

#define WORKING_BLOCKS 48

SHARED JsVar *lock(JsVar *value) { return ESPRUINO->lock(value); }

SHARED void unlock(JsVar *value) { ESPRUINO->unlock(value); }

SHARED JsVar *number(Time time) { return ESPRUINO->from_double(to_double(time)); }

SHARED bool truth_of(JsVar *value) {
  bool truth = ESPRUINO->to_bool(value);
  unlock(value);
  return truth;
}

SHARED Double double_of(JsVar *value) {
  Double number = ESPRUINO->to_double(value);
  unlock(value);
  return number;
}

/* Only borrows `object`. */
SINGLE bool has_field(JsVar *object, const char *name) {
  JsVar *field = ESPRUINO->field(object, name, true);
  unlock(field);
  return field;
}

/* Gives null if there is no function, and whenever JavaScript is unwinding. Only borrows `function`. */
SINGLE JsVar *invoke(JsVar *function, JsVar *first, JsVar *second) {
  JsVar *arguments[] = {first, second};
  JsVar *result = function ? ESPRUINO->call(function, 0, 0, false, second ? 2 : !!first, arguments) : 0;
  unlock(first);
  unlock(second);
  return result;
}

SHARED JsVar *call(enum Hook hook, JsVar *first, JsVar *second) { return invoke(kernel->hooks[hook], first, second); }

SHARED bool run(enum Hook hook, JsVar *first, JsVar *second) { return truth_of(call(hook, first, second)); }

SHARED JsVar *take(enum Hook hook) {
  JsVar *value = kernel->hooks[hook];
  kernel->hooks[hook] = 0;
  return value;
}

SHARED void keep(enum Hook hook, JsVar *value) {
  unlock(take(hook));
  kernel->hooks[hook] = value;
}

/* Machine code cannot catch. It learns of an exception, Ctrl-C or a full RAM when a call that gives a value gives none.
 */
SHARED void check_unwinding(void) {
  JsVar *time = call(GET_TIME, 0, 0);
  if (!time) kernel->failed = true;
  unlock(time);
}

/*
 * Whether there is RAM enough to run some JavaScript. Espruino can crash if the last block goes as it calls a function.
 * If there is not, JavaScript is unwinding afterwards.
 */
SINGLE bool has_room(void) {
  JsVar *blocks[WORKING_BLOCKS];
  uint32_t count = 0;
  while (count < WORKING_BLOCKS && (blocks[count] = ESPRUINO->from_bool(true))) count++;
  bool is_enough = count == WORKING_BLOCKS;
  while (count) unlock(blocks[--count]);
  return is_enough;
}

/* Notes who was running when execution was broken off, for the next pass to report. Only borrows `label`. */
SHARED void blame(JsVar *label) {
  /* A kernel that a callback has shut down has no hooks left, and must hold nothing. */
  if (kernel->failed && !kernel->hooks[VICTIM])
    keep(VICTIM, lock(label && kernel->hooks[RECOVER] ? label : kernel->hooks[RECOVER]));
}
