/* An image of its own: critical sections, polling, the manual tick, and a view of the timers. */
#include "kernel.h"

Header header __attribute__((section(".state"), used));

#define MINUS_ONE 0xbff0000000000000
/* A poll works off a backlog for at most this many passes, so that overload cannot trap it. */
#define POLL_PASSES 16

enum { FED = 1, BAD_TICK = -2, WRONG_CONTEXT = -3 };

static SINGLE JsVar *call_masked(JsVar *section, uint32_t depth) {
  kernel->masked++;
  kernel->depth += depth;
  JsVar *result = ESPRUINO->call(section, 0, 0, false, 0, 0);
  kernel->depth -= depth;
  kernel->masked--;
  return result;
}

static SINGLE void catch_up(void) {
  read_clock(true);
  Time until = kernel->now;
  for (uint32_t passes = POLL_PASSES; passes-- && !kernel->masked && !kernel->failed;) {
    if (kernel->alarm > until && !kernel->pending) return;
    pass();
  }
}

ENTRY JsVar *critical(JsVar *connect, JsVar *section) {
  ENTER(connect, 0);
  return call_masked(section, 0);
}

ENTRY JsVar *isr(JsVar *connect, JsVar *handler) {
  ENTER(connect, 0);
  JsVar *result = call_masked(handler, 1);
  if (!kernel->masked) catch_up();
  return result;
}

ENTRY bool inInterrupt(JsVar *connect) {
  ENTER(connect, false);
  return kernel->depth;
}

ENTRY Double poll(JsVar *connect) {
  ENTER(connect, 0);
  catch_up();
  return to_double(kernel->now);
}

ENTRY int feed(JsVar *connect, JsVar *elapsed) {
  ENTER(connect, 0);
  if (!kernel->depth) return WRONG_CONTEXT;
  int micros = ESPRUINO->to_int(elapsed);
  if (micros < 1 || to_double(MICROS(micros)) != ESPRUINO->to_double(elapsed) || !is_delay(elapsed)) return BAD_TICK;
  if (!kernel->hooks[TICK]) return WRONG_CONTEXT;
  run(TICK, lock(elapsed), 0);
  return FED;
}

/* For a source that has just taken another's place. */
ENTRY void renewAlarm(JsVar *connect) {
  ENTER(connect, );
  if (kernel->alarm || !kernel->masked) run(SET_ALARM, number(kernel->alarm), 0);
}

ENTRY Double lastDeadline(JsVar *connect) {
  ENTER(connect, 0);
  if (kernel->expiry) return to_double(kernel->expiry->due);
  read_clock(false);
  return to_double(kernel->now);
}

ENTRY Double firstDeadline(JsVar *connect) {
  ENTER(connect, 0);
  return to_double(kernel->count ? WHOLE(timer_at(0)->due.time) : NEVER);
}

ENTRY Double deadlineOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  return timer ? to_double(WHOLE(timer->due.time)) : MINUS_ONE;
}

ENTRY Double spanOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  return timer ? timer->span : MINUS_ONE;
}

ENTRY Double sinceOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  if (!timer) return MINUS_ONE;
  return to_double(WHOLE(timer->standing == FRESH ? timer->mark : timer->due.time - to_time(timer->span)));
}

ENTRY int modeOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  return timer ? timer->mode : -1;
}

ENTRY void setMode(JsVar *connect, Double handle, uint32_t mode) {
  ENTER(connect, );
  Timer *timer = find(handle);
  if (timer) timer->mode = mode;
}

ENTRY JsVar *labelOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  return timer ? label_of(timer) : 0;
}

ENTRY JsVar *callbackOf(JsVar *connect, Double handle) {
  ENTER(connect, 0);
  const Timer *timer = find(handle);
  return timer ? ESPRUINO->value_of(timer->callback) : 0;
}

ENTRY Double timerFrom(JsVar *connect, uint32_t slot, bool labelled) {
  ENTER(connect, 0);
  for (; slot < kernel->capacity; slot++) {
    const Timer *timer = timer_in(slot);
    if (timer->position < kernel->count && timer->labelled >= labelled) return handle_of(timer);
  }
  return 0;
}
