/* An image of its own: the turns of tasks, and `sleep`. ../../kernel/engine/turns.ts is the reference. */
#include "kernel.h"

Header header __attribute__((section(".state"), used));

/* A turn is an array of these. */
enum { TASK, SETTLE, VALUE, DUE, ITS_PROMISE, TURN_LENGTH };

/* These borrow their arguments. */

static SINGLE JsVar *element(JsVar *array, int index) {
  JsVar *key = ESPRUINO->from_int(index), *value = key && array ? ESPRUINO->element(array, key, false) : 0;
  unlock(key);
  return value;
}

static SINGLE JsVar *field(JsVar *object, const char *name) {
  return object ? ESPRUINO->field(object, name, false) : 0;
}

static SINGLE bool is_set(JsVar *object, const char *name) { return truth_of(field(object, name)); }

static SINGLE JsVar *apply(JsVar *function, JsVar *self, int count, JsVar **arguments) {
  return ESPRUINO->call(function, 0, self, false, count, arguments);
}

static SINGLE void request_turn(void) {
  kernel->turning = true;
  if (!kernel->hooks[DEFER]) return request(TAKE_TURN);
  run(DEFER, lock(kernel->hooks[TAKE_TURN]), 0);
  check_unwinding();
}

/* An interrupt belongs to no task, whichever one it interrupted. */
static SINGLE JsVar *current_task(void) {
  return kernel->hooks[kernel->depth || !kernel->hooks[CURRENT_TASK] ? MAIN_TASK : CURRENT_TASK];
}

/* Whether the caller that awaited a turn's promise has yet to go on to another. */
static bool is_left_waiting(JsVar *turn) {
  JsVar *promise = element(turn, ITS_PROMISE), *caller = field(promise, "_by"), *awaited = field(caller, "on");
  bool is_left = caller && (!awaited || awaited == promise);
  unlock(awaited);
  unlock(caller);
  unlock(promise);
  return is_left;
}

/* Looks for signs of a break in the turn that has just been taken. Returns true if that turn must go on. */
static bool mend_turn(void) {
  JsVar *turn = kernel->hooks[OPEN_TURN];
  if (turn && (is_set(kernel->hooks[STEPS], "top") || is_left_waiting(turn))) {
    if (run(MEND, lock(turn), 0)) return true;
    check_unwinding();
    if (kernel->failed) return true;
  }
  keep(OPEN_TURN, 0);
  return false;
}

static void end_turn(void) {
  Expiry turn;
  turn.label = take(CURRENT_TASK);
  if (turn.label && kernel->hooks[OBSERVE]) {
    turn.mode = TURN;
    turn.handle = turn.missed = turn.failed = 0;
    turn.row = 0;
    turn.due = kernel->turn_due;
    turn.start = kernel->turn_start;
    read_clock(false);
    observe(&turn);
  }
  unlock(turn.label);
}

static void begin_turn(JsVar *turn) {
  request_turn();
  keep(CURRENT_TASK, element(turn, TASK));
  keep(OPEN_TURN, lock(turn));
  if (kernel->hooks[OBSERVE]) {
    JsVar *due = element(turn, DUE);
    read_clock(false);
    kernel->turn_start = kernel->now;
    kernel->turn_due = due ? to_time(double_of(due)) : kernel->now;
  }
  JsVar *settle = element(turn, SETTLE), *value = element(turn, VALUE);
  unlock(apply(settle, 0, 1, &value));
  unlock(settle);
  unlock(value);
}

/* A turn leaves its queue only once it has been taken. If that is broken off it is taken again, which does no harm. */
static void take_next_turn(void) {
  kernel->turning = false;
  JsVar *queue = kernel->hooks[URGENT_TURNS], *turn = kernel->urgent_turns ? element(queue, 0) : 0;
  if (!turn) {
    kernel->urgent_turns = 0;
    turn = element(queue = kernel->hooks[NORMAL_TURNS], 0);
  }
  if (!turn) return;
  begin_turn(turn);
  unlock(apply(kernel->hooks[SHIFT], queue, 0, 0));
  unlock(turn);
}

ENTRY void takeTurn(JsVar *connect) {
  ENTER(connect, );
  kernel->masked++;
  if (mend_turn()) {
    request_turn();
  } else {
    end_turn();
    take_next_turn();
  }
  kernel->masked--;
}

/* Without a turn, it asks again for one whose request may have been lost. */
ENTRY bool enqueue(JsVar *connect, JsVar *turn) {
  ENTER(connect, false);
  bool queued = false;
  kernel->masked++;
  if (turn) {
    JsVar *task = element(turn, TASK);
    bool urgent = is_set(task, "urgent");
    unlock(task);
    kernel->urgent_turns |= urgent;
    queued = truth_of(apply(kernel->hooks[PUSH], kernel->hooks[NORMAL_TURNS + urgent], 1, &turn));
  }
  if (!kernel->turning || !turn) request_turn();
  kernel->masked--;
  return queued;
}

ENTRY JsVar *currentTask(JsVar *connect) {
  ENTER(connect, 0);
  return lock(current_task());
}

/* The executor of a sleep's promise. */
ENTRY void capture(JsVar *connect, JsVar *resolve) {
  ENTER(connect, );
  keep(RESOLVE, lock(resolve));
}

ENTRY JsVar *sleep(JsVar *connect, JsVar *delay) {
  ENTER(connect, 0);
  read_clock(false);
  JsVar *task = current_task();
  bool has_room = kernel->count < kernel->capacity && kernel->count < kernel->limit;
  if (!has_room || !is_delay(delay) || is_set(task, "cancelled"))
    return apply(kernel->hooks[CHECKED_SLEEP], 0, 1, &delay);

  Double span = ESPRUINO->to_double(delay);
  JsVar *promise = call(PROMISE, lock(kernel->hooks[CAPTURE]), 0);
  JsVar *parts[TURN_LENGTH] = {task, take(RESOLVE), 0, number(kernel->now + to_time(span)), promise};
  JsVar *turn = apply(kernel->hooks[ARRAY], 0, TURN_LENGTH, parts);
  unlock(parts[SETTLE]);
  unlock(parts[DUE]);
  Timer *timer = turn && parts[SETTLE] ? insert(turn, task, TURN) : 0;
  unlock(turn);
  if (!timer) {
    /* Espruino's promises hide a break in their executor. If it was not hidden, this call does nothing. */
    unlock(promise);
    return apply(kernel->hooks[CHECKED_SLEEP], 0, 1, &delay);
  }
  timer->span = span;
  arm_from_now(timer);
  return promise;
}
