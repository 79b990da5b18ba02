/* Starts and stops timers. An argument that is out of the ordinary goes to the checks in JavaScript. */
#include "kernel.h"

#define SLOT_BITS 20
#define FIRST_SERIAL 4097
/* The bits of 1, and of the longest duration, 4.5e15. Those of a negative number or of NaN are higher. */
#define ONE 0x3ff0000000000000
#define LONGEST_DELAY 0x432ff973cafa8000

SHARED Double handle_of(const Timer *timer) {
  return to_double(MICROS((uint64_t)timer->serial << SLOT_BITS | timer_in(timer->position)->entry));
}

SHARED Timer *find(Double handle) {
  uint32_t slot = (uint32_t)to_time(handle) << 1 >> (FRACTION_BITS + 1);
  if (slot >= kernel->capacity) return 0;
  Timer *timer = timer_in(slot);
  return timer->position < kernel->count && handle_of(timer) == handle ? timer : 0;
}

SHARED JsVar *label_of(const Timer *timer) { return timer->labelled ? ESPRUINO->value_of(timer->label) : 0; }

/* For a variable that does not exist, Espruino gives a fresh name that belongs to nothing. */
static SINGLE bool store(JsVar **cell, JsVar *value) {
  if (!*cell && !(*cell = ESPRUINO->variable("\xff?"))) return false;
  ESPRUINO->assign(*cell, value);
  return true;
}

/* Takes a free slot, which the caller must arm at once. Only borrows its arguments. */
SHARED Timer *insert(JsVar *callback, JsVar *label, enum Mode mode) {
  if (kernel->count >= kernel->capacity || kernel->count >= kernel->limit || kernel->failed) return 0;
  Timer *timer = timer_at(kernel->count);
  if (!store(&timer->callback, callback) || (label && !store(&timer->label, label))) return 0;
  kernel->count++;
  timer->mode = mode;
  timer->labelled = label;
  timer->slack = timer->row = 0;
  if (++kernel->serial < FIRST_SERIAL) kernel->serial = FIRST_SERIAL;
  timer->serial = kernel->serial;
  return timer;
}

/* Queues a timer whose `due` has been set. */
static SINGLE void arm(Timer *timer) {
  timer->due.time += ROUND_UP;
  timer->standing = FRESH;
  requeue(timer);
  Time latest = rank_of(timer) + MICROS(timer->slack);
  if (latest < kernel->alarm) set_alarm(latest);
}

SHARED void arm_from_now(Timer *timer) {
  decode(timer->span, &timer->due);
  timer->due.time += timer->mark = kernel->now;
  arm(timer);
}

SINGLE void release(Timer *timer) {
  unlink(timer);
  ESPRUINO->assign(timer->callback, 0);
  if (timer->labelled) ESPRUINO->assign(timer->label, 0);
}

/* Espruino exports no test of a value's type, and would take "5" or true for a number. Only borrows `delay`. */
SHARED bool is_delay(JsVar *delay) {
  Double length = ESPRUINO->to_double(delay);
  if (length > LONGEST_DELAY) return false;
  JsVar *number = ESPRUINO->from_double(length);
  bool same = truth_of(ESPRUINO->operate(delay, number, STRICTLY_EQUAL));
  unlock(number);
  return same;
}

/* A function's code is the quicker sign, but a native or an empty one has none. */
static bool is_function(JsVar *value) { return has_field(value, "\377cod") || has_field(value, "bind"); }

/* The name, if that is all that the options of `after` hold. */
static JsVar *lone_name(JsVar *options) {
  JsVar *name = ESPRUINO->field(options, "name", false);
  if (ESPRUINO->to_bool(name) && has_field(name, "charAt") && !has_field(options, "slack")) return name;
  unlock(name);
  return 0;
}

static SINGLE JsVar *begin(enum Mode mode, JsVar *delay, JsVar *callback, JsVar *options) {
  read_clock(false);
  Double span = ESPRUINO->to_double(delay);
  JsVar *name = options && mode == ONCE ? lone_name(options) : 0;
  bool is_ordinary =
      (name || !options) && (mode == ONCE || span >= ONE) && is_delay(delay) && callback && is_function(callback);
  Timer *timer = is_ordinary ? insert(callback, name, mode) : 0;
  unlock(name);
  if (!timer) {
    JsVar *checked[] = {delay, callback, options, number(kernel->now)};
    JsVar *result = ESPRUINO->call(kernel->hooks[CHECKED_AFTER + mode], 0, 0, false, 4, checked);
    unlock(checked[3]);
    return result;
  }
  JsVar *handle = ESPRUINO->from_double(handle_of(timer));
  timer->span = span;
  arm_from_now(timer);
  return handle;
}

ENTRY JsVar *after(JsVar *connect, JsVar *delay, JsVar *callback, JsVar *options) {
  ENTER(connect, 0);
  return begin(ONCE, delay, callback, options);
}

ENTRY JsVar *every(JsVar *connect, JsVar *period, JsVar *callback, JsVar *options) {
  ENTER(connect, 0);
  return begin(BURST, period, callback, options);
}

/* The first half of `start`, as a routine has four arguments at most. The timer is not due until it is moved. */
ENTRY Double add(JsVar *connect, JsVar *callback, JsVar *label, uint32_t slack, uint32_t mode) {
  ENTER(connect, 0);
  Timer *timer = insert(callback, label, mode);
  if (!timer) return 0;
  timer->slack = slack;
  timer->due.time = NEVER;
  arm(timer);
  return handle_of(timer);
}

ENTRY void move(Double handle, Double time, Double since, Double span) {
  ENTER_CORE;
  if (kernel->count && !kernel->hooks[NOW]) read_board();
  Timer *timer = find(handle);
  if (!timer) return;
  decode(time, &timer->due);
  timer->mark = to_time(since);
  timer->span = span;
  arm(timer);
}

ENTRY bool restart(Double handle) {
  ENTER_CORE;
  if (kernel->count) read_clock(false);
  Timer *timer = find(handle);
  if (!timer || timer->span & SIGN || kernel->failed) return false;
  arm_from_now(timer);
  return true;
}

/* The board's timeout stays: one wake-up for nothing costs less than clearing it, and setting it for the next timer. */
ENTRY bool stop(Double handle) {
  ENTER_CORE;
  Timer *timer = find(handle);
  if (!timer) return false;
  release(timer);
  if (!kernel->count && kernel->alarm && kernel->hooks[NOW]) set_alarm(NEVER);
  return true;
}
