/*
 * The board's own clock, and an alarm that is one `setTimeout`. hal/espruino/board-clock.ts is the reference.
 *
 * An interval would save a little, but Espruino removes one without notice if Ctrl-C or a full RAM breaks off any
 * code in the same turn of its event loop.
 */
#include "kernel.h"

#define BOARD (kernel->board)

/* An alarm beyond 95 years of uptime is not set. */
#define HORIZON MICROS(3000000000000000)
/* A sleeping RP2040 never wakes from a timeout of over 71 minutes. In microseconds. */
#define LONGEST 1000000000
/* The timeout is set this much early, which is about what Espruino takes to deliver it. In microseconds. */
#define LEAD 200
/* A wake-up that is no earlier than this waits for its time. The count ends the wait on a clock that stands still. */
#define LONGEST_WAIT MICROS(LEAD + 100)
#define MOST_READS 64
/* A clock that goes back further than this, or comes this long after the timeout was due, has been set. */
#define JITTER MICROS(10000)
#define LONGEST_STALL MICROS(60000000)

/* Microseconds since 1970, plus a half so that they round to the nearest. */
static SINGLE Time read_wall_clock(void) {
  JsVar *value = call(GET_TIME, 0, 0);
  if (!value) kernel->failed = true;
  Double seconds = double_of(value);
  Exact exact;
  decode(seconds, &exact);
  Time time = multiply(exact.time, 1000000) + (multiply(exact.rest, 1000000) >> 32);
  return WHOLE((seconds & SIGN ? -time : time) + MICROS(1) / 2);
}

/* Brings `board.now` up to date. It does not follow a step that the firmware made behind the back of `setTime`. */
SHARED void read_board(void) {
  int64_t progress = read_wall_clock() - BOARD.origin - BOARD.now;
  if (kernel->failed) return;
  int64_t expected = BOARD.timeout > BOARD.now ? BOARD.timeout - BOARD.now : 0;
  if (progress < -(int64_t)JITTER || (kernel->hooks[TIMEOUT] && progress - expected > (int64_t)LONGEST_STALL)) {
    BOARD.origin += progress;
    request(ON_STEP);
  } else if (progress > 0) {
    BOARD.now += progress;
  }
}

/* Replaces the timeout with one that suits the alarm and the requests. `board.now` must be up to date. */
SINGLE void set_timeout(void) {
  if (kernel->waking) return;
  Time time = kernel->requests ? 0 : BOARD.alarm;
  if (kernel->hooks[WAKE_GUARD] && time && time < HORIZON) {
    kernel->masked++;
    time = to_time(double_of(call(WAKE_GUARD, number(time), number(BOARD.now))));
    kernel->masked--;
    read_board();
    if (kernel->failed) return;
  }
  if (kernel->hooks[TIMEOUT]) {
    if (!time && BOARD.timeout <= BOARD.now) return;
    /* The id is kept until the call is known to have been made. Meanwhile its time must not seem to have come. */
    BOARD.timeout = BOARD.now + 1;
    run(CLEAR_TIMEOUT, lock(kernel->hooks[TIMEOUT]), 0);
  }
  if (time >= HORIZON) {
    check_unwinding();
    if (!kernel->failed) keep(TIMEOUT, 0);
    return;
  }
  Time left = time > BOARD.now ? (time - BOARD.now) >> FRACTION_BITS : 0;
  uint32_t delay = left > LONGEST ? LONGEST : (uint32_t)left > LEAD ? (uint32_t)left - LEAD : 1;
  /* A thousandth is 4294967 / 2^32, and the exponent does the division. */
  Double millis = to_double(multiply(delay, 4294967)) - ((uint64_t)(32 - FRACTION_BITS) << 52);
  JsVar *id = call(SET_TIMEOUT, lock(kernel->hooks[WAKE]), ESPRUINO->from_double(millis));
  if (id) {
    keep(TIMEOUT, id);
    BOARD.timeout = BOARD.now + MICROS(delay - 1);
  } else {
    kernel->failed = true;
  }
}

/* Has a hook called from the event loop. */
SHARED void request(enum Hook hook) {
  kernel->requests |= 1 << hook;
  set_timeout();
}

static void wait_for_alarm(void) {
  /* The timeout is not moved by a step of the clock, so its coming shows that its time has. */
  if (BOARD.timeout > BOARD.now + JITTER) BOARD.now = BOARD.timeout - JITTER / 2;
  uint32_t reads = MOST_READS;
  do read_board();
  while (BOARD.alarm - BOARD.now - 1 < LONGEST_WAIT && --reads);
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
      pass();
    }
  }
  if (kernel->requests && !kernel->failed) serve_request();
  keep(TIMEOUT, 0);
  kernel->waking = false;
  set_timeout();
  blame(0);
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

/* Makes the clock go on from `uptime`. */
ENTRY void rebase(JsVar *connect, Double uptime) {
  ENTER(connect, );
  BOARD.now = WHOLE(to_time(uptime));
  Time origin = read_wall_clock() - BOARD.now;
  if (kernel->failed) return;
  BOARD.origin = origin;
  BOARD.timeout = BOARD.now + 1;
  set_timeout();
}

ENTRY void stopBoard(void) {
  ENTER_CORE;
  BOARD.alarm = NEVER;
  kernel->requests = 0;
  set_timeout();
}

ENTRY bool ownsTimeout(Double id) {
  ENTER_CORE;
  return kernel->hooks[TIMEOUT] && ESPRUINO->to_double(kernel->hooks[TIMEOUT]) == id;
}

/* Whether nothing would be lost if the kernel let go of all that it holds. */
ENTRY bool isIdle(void) {
  ENTER_CORE;
  return !(kernel->count | kernel->requests | kernel->turning);
}
