/*
 * The board's own clock, and an alarm that is one `setTimeout`. hal/espruino/board-clock.ts is the reference.
 *
 * An interval would save a little, but Espruino removes one without notice if Ctrl-C or a full RAM breaks off any
 * code in the same turn of its event loop. It also drops a timeout uncalled, if Ctrl-C strikes just as it calls it.
 * Where that can happen, a second timeout, the backstop, waits behind the first, and is moved on before it comes.
 */
#include "kernel.h"

#define BOARD (kernel->board)

/* An alarm beyond 95 years of uptime is not set. */
#define HORIZON MICROS(3000000000000000)
/* The rest are in microseconds. The timeout is set this much early, which is about what Espruino takes to deliver it.
 */
#define LEAD 180
/* A wake-up that is no earlier than this waits for its time. The count ends the wait on a clock that stands still. */
#define LONGEST_WAIT (LEAD + 150)
#define MOST_READS 64
/* While RAM stays full, the kernel tries again this often. */
#define RETRY 100000
/* The backstop is set this far behind the timeout, and stays while that is from a quarter of this to twice it. */
#define MARGIN 400000
/* A clock that reads up to this much after the time that it was set to has run for that long since. */
#define LONGEST_STEP 50000
/* A clock that goes back further than this, or comes this long after the timeout was due, has been set. */
#define JITTER 10000
#define LONGEST_STALL 60000000

/* Microseconds since 1970, plus a half so that they round to the nearest. */
static SINGLE Time read_wall_clock(void) {
  JsVar *value = call(GET_TIME, 0, 0);
  if (!value) kernel->failed = true;
  Double seconds = double_of(value);
  Exact exact;
  decode(seconds, &exact);
  /* A million is 15625 * 64. */
  Time time = multiply(exact.time << 6 | exact.rest >> 26, 15625) + ((exact.rest << 6 >> 16) * 15625 >> 16);
  return WHOLE((seconds & SIGN ? -time : time) + MICROS(1) / 2);
}

static SINGLE int32_t time_until(const Time *time) { return micros_in(*time - BOARD.now); }

/* Brings `board.now` up to date. It does not follow a step that the firmware made behind the back of `setTime`. */
SHARED void read_board(void) {
  Time time = read_wall_clock() - BOARD.origin;
  if (kernel->failed) return;
  int32_t progress = time_until(&time);
  bool has_leapt =
      kernel->hooks[TIMEOUT] && progress > LONGEST_STALL && micros_in(time - BOARD.timeout) > LONGEST_STALL;
  if (progress < -JITTER || has_leapt) {
    BOARD.origin += time - BOARD.now;
    request(ON_STEP);
  } else if (progress > 0) {
    BOARD.now = time;
  }
}

/* Sets a timeout of Espruino's, keeps its id in `id`, and returns when it should come. */
static SINGLE Time call_later(enum Hook callback, enum Hook id, int32_t delay) {
  /* A thousandth is just over 255 * 16843 / 2^32, and the exponent does the division. */
  Double millis = to_double(multiply(multiply(delay, 255), 16843)) - ((uint64_t)(32 - FRACTION_BITS) << 52);
  JsVar *given = call(SET_TIMEOUT, lock(kernel->hooks[callback]), ESPRUINO->from_double(millis));
  if (given) keep(id, given);
  else kernel->failed = true;
  return BOARD.now + MICROS(delay - 1);
}

/* The caller keeps the id until a later call shows that this one was made, and not broken off. */
static SINGLE void call_off(enum Hook id) {
  if (kernel->hooks[id]) run(CLEAR_TIMEOUT, lock(kernel->hooks[id]), 0);
}

/* Replaces the timeout with one that suits the alarm and the requests. `board.now` must be up to date. */
SINGLE void set_timeout(void) {
  if (kernel->waking) return;
  Time time = kernel->requests ? 0 : BOARD.alarm;
  if (kernel->hooks[WAKE_GUARD] && time && time < HORIZON && !kernel->rescuing) {
    kernel->masked++;
    time = to_time(double_of(call(WAKE_GUARD, number(time), number(BOARD.now))));
    kernel->masked--;
    read_board();
    if (kernel->failed) return;
  }
  if (kernel->hooks[TIMEOUT] && !time && time_until(&BOARD.timeout) <= 0 && !kernel->rescuing) return;
  int32_t delay = time > BOARD.now ? time_until(&time) - LEAD : 0;
  int32_t shortest = kernel->starved ? RETRY : 1;
  if (delay < shortest) delay = shortest;
  if (delay > BOARD.longest) delay = BOARD.longest;
  uint32_t margin = time_until(&BOARD.backstop) - delay;
  if (time >= HORIZON || margin < MARGIN / 4 || margin > MARGIN * 2) BOARD.backstop = 0;

  /* Espruino uses ids again, so both are cleared before either is set. */
  call_off(TIMEOUT);
  if (!BOARD.backstop) call_off(BACKSTOP);
  if (time < HORIZON) BOARD.timeout = call_later(WAKE, TIMEOUT, delay);
  else check_unwinding();
  if (kernel->failed) return;
  if (!BOARD.backstop) keep(BACKSTOP, 0);
  if (time >= HORIZON) keep(TIMEOUT, 0);
  else if (kernel->hooks[RENEW] && !kernel->hooks[BACKSTOP] && !kernel->rescuing && !kernel->starved)
    BOARD.backstop = call_later(RENEW, BACKSTOP, delay + MARGIN);
}

/* Has a hook called from the event loop. */
SHARED void request(enum Hook hook) {
  kernel->requests |= 1 << hook;
  set_timeout();
}

static void wait_for_alarm(void) {
  /* The timeout is not moved by a step of the clock, so its coming shows that its time has. */
  if (time_until(&BOARD.timeout) > JITTER) BOARD.now = BOARD.timeout - MICROS(JITTER / 2);
  uint32_t reads = MOST_READS;
  do read_board();
  while (BOARD.alarm - BOARD.now - 1 < MICROS(LONGEST_WAIT) && --reads);
}

/* One request a wake-up, because Espruino runs promise reactions once its timers are done. */
static void serve_request(void) {
  enum Hook hook = ON_STEP;
  while (!(kernel->requests >> hook & 1)) hook++;
  kernel->requests ^= 1 << hook;
  run(hook, 0, 0);
  read_board();
}

/* The timeout's callback. */
ENTRY void wake(void) {
  ENTER_CORE;
  kernel->waking = true;
  wait_for_alarm();
  if (BOARD.alarm <= BOARD.now) {
    BOARD.alarm = NEVER;
    if (kernel->hooks[NOW] || kernel->hooks[ON_ALARM] != kernel->hooks[DISPATCH]) {
      run(ON_ALARM, 0, 0);
      read_board();
    } else {
      kernel->now = BOARD.now;
      kernel->exposed = kernel->hooks[CATCH];
      pass();
      kernel->exposed = false;
    }
  }
  if (kernel->requests && !kernel->failed) serve_request();
  keep(TIMEOUT, 0);
  kernel->waking = false;
  set_timeout();
  blame(0);
}

/* The backstop's callback. The timeout has been dropped, or else held up, and to replace it does no harm. */
ENTRY void renew(void) {
  ENTER_CORE;
  keep(BACKSTOP, 0);
  read_board();
  BOARD.timeout = BOARD.now + MICROS(1);
  set_timeout();
}

ENTRY Double boardNow(JsVar *connect) {
  ENTER(connect, 0);
  read_board();
  return to_double(BOARD.now);
}

ENTRY void setBoardAlarm(JsVar *connect, Double time) {
  ENTER(connect, );
  BOARD.alarm = to_time(time);
  read_board();
  set_timeout();
}

/* With no bits, it sets a timeout that the application has cleared. */
ENTRY void requestHooks(JsVar *connect, uint32_t bits) {
  ENTER(connect, );
  read_board();
  kernel->requests |= bits;
  set_timeout();
}

/* Makes the clock go on from `uptime`, which it was when the wall clock was set to `wall`, or else is now. */
ENTRY void rebase(JsVar *connect, Double uptime, Double wall) {
  ENTER(connect, );
  Time reading = read_wall_clock(), since = reading - to_time(wall);
  if (kernel->failed) return;
  BOARD.now = WHOLE(to_time(uptime) + (since < MICROS(LONGEST_STEP) ? since : 0));
  BOARD.origin = reading - BOARD.now;
  BOARD.timeout = BOARD.now + MICROS(1);
  set_timeout();
}

ENTRY void resetBoard(int32_t longest) {
  ENTER_CORE;
  BOARD.longest = longest;
  BOARD.alarm = NEVER;
  kernel->requests = 0;
  /* Inside a callback, `set_timeout` waits for the end of the wake-up, and by then the hooks may be gone. */
  call_off(BACKSTOP);
  check_unwinding();
  if (!kernel->failed) keep(BACKSTOP, 0);
  set_timeout();
}

static SINGLE bool holds(enum Hook hook, Double id) {
  return kernel->hooks[hook] && ESPRUINO->to_double(kernel->hooks[hook]) == id;
}

ENTRY bool ownsTimeout(Double id) {
  ENTER_CORE;
  return holds(TIMEOUT, id) || holds(BACKSTOP, id);
}

/* Whether nothing would be lost if the kernel let go of all that it holds. */
ENTRY bool isIdle(void) {
  ENTER_CORE;
  return !(kernel->count | kernel->requests | kernel->turning);
}
