/* The pass: serves the timers that are due, for a bounded time. The state is whole at every call into JavaScript. */
#include "kernel.h"

/* In microseconds. Each expiry also uses up a little of the pass, so that it ends even if the clock stands still. */
#define PASS_TIME 25000
#define EXPIRY_CHARGE 25
#define MOST_YIELDS 8

static SINGLE int32_t time_since(const Time *time) { return micros_in(kernel->now - *time); }

static SINGLE bool has_come(const Exact *due) { return WHOLE(due->time) <= kernel->now; }

/* Adds whole periods until `due` is ahead, and counts them. The stride doubles, in place of a division. */
static Time skip_periods(Timer *timer) {
  Time skipped = 0;
  while (has_come(&timer->due)) {
    Exact stride, ahead;
    decode(timer->span, &stride);
    Time periods = MICROS(1);
    do {
      add_exact(&timer->due, &stride);
      skipped += periods;
      add_exact(&stride, &stride);
      periods += periods;
      ahead.time = stride.time, ahead.rest = stride.rest;
      add_exact(&ahead, &timer->due);
    } while (has_come(&ahead));
  }
  return skipped;
}

/* Arms a periodic timer again, and returns the periods that it missed. */
static SINGLE Time repeat(Timer *timer) {
  Exact period;
  decode(timer->span, &period);
  add_exact(&timer->due, &period);
  Time missed = MICROS(has_come(&timer->due));
  if (missed && timer->mode != BURST) {
    missed = skip_periods(timer);
    if (timer->mode == DELAY) {
      decode(timer->span, &timer->due);
      timer->due.time += kernel->now + ROUND_UP;
    }
  }
  if (timer->standing == FRESH) timer->standing = ON_TIME;
  requeue(timer);
  return missed;
}

/* After a periodic callback: sends a timer whose backlog grows behind all that is due. */
static SINGLE void judge(Timer *timer, int32_t took) {
  if (!has_come(&timer->due)) {
    timer->standing = ON_TIME;
    return;
  }
  int32_t period = micros_in(to_time(timer->span));
  bool goes_back = took > period;
  if (timer->standing == LOSING) {
    goes_back |= (kernel->slice += took) > PASS_TIME;
  } else {
    /* It may only have been held up by another, so it keeps its place until it has used a slice. */
    bool grows = timer->standing == BEHIND && time_since(&timer->mark) > period;
    timer->standing = grows ? LOSING : BEHIND;
    timer->mark = grows ? 0 : kernel->now;
  }
  if (!goes_back) return;
  timer->standing = LOSING;
  timer->mark = kernel->now;
  kernel->slice = 0;
  kernel->yields = MOST_YIELDS;
  requeue(timer);
}

SHARED void observe(Expiry *expiry) {
  if (kernel->hooks[OBSERVE] && !kernel->failed) run(OBSERVE, ESPRUINO->from_int((uintptr_t)expiry), 0);
}

/* A sleeping task keeps its timer until its turn is safely in the queue. */
static void wake_task(Timer *timer) {
  Double handle = handle_of(timer);
  if (!run(ENQUEUE, ESPRUINO->value_of(timer->callback), 0)) kernel->failed = true;
  else if (find(handle)) release(timer);
}

/* What follows a callback, which may have made any call, even `boot`. */
SINGLE void conclude(Expiry *expiry) {
  read_clock(false);
  if (kernel->failed) return;
  kernel->expiry = 0;
  Timer *timer = IS_PERIODIC(expiry->mode) ? find(expiry->handle) : 0;
  expiry->row = timer ? &timer->row : 0;
  if (timer && timer->standing != FRESH) judge(timer, time_since(&expiry->start));
  if (expiry->mode != RELAY) observe(expiry);
}

/* Only an object can be a promise, or the guard's word of an exception. */
static bool may_be_object(JsVar *value) { return value && !ESPRUINO->to_int(value) && ESPRUINO->to_bool(value); }

static SINGLE void serve(Timer *timer) {
  Expiry expiry;
  kernel->expiry = &expiry;
  expiry.mode = timer->mode;
  expiry.label = label_of(timer);
  expiry.handle = handle_of(timer);
  expiry.due = WHOLE(timer->due.time);
  expiry.start = kernel->now;
  expiry.missed = expiry.failed = 0;
  JsVar *callback = ESPRUINO->value_of(timer->callback), *missed = 0;
  if (IS_PERIODIC(timer->mode)) missed = number(expiry.missed = repeat(timer));
  else release(timer);

  JsVar *result = kernel->exposed ? invoke(callback, missed, 0) : call(GUARD, lock(callback), missed);
  unlock(callback);
  if (may_be_object(result)) expiry.failed = run(OUTCOME, result, lock(expiry.label));
  else unlock(result);
  conclude(&expiry);
  blame(expiry.label);
  if (kernel->expiry) {
    rescue();
    kernel->expiry = 0;
    kernel->failed = true;
  }
  unlock(expiry.label);
}

/* User code runs only while the kernel has RAM in reserve for setting its alarm. */
static void recover(void) {
  JsVar *reserve = has_room() ? call(RECOVER, lock(kernel->hooks[VICTIM]), 0) : 0;
  keep(RESERVE, reserve);
  kernel->starved = !reserve;
  if (reserve) keep(VICTIM, 0);
  read_clock(false);
}

/* The clock must have been read, and nothing masked. */
SHARED void pass(void) {
  kernel->masked = kernel->depth = 1;
  /* No deadline is below this, so the starts that callbacks make leave the alarm to the end of the pass. */
  kernel->alarm = 0;
  if (!kernel->hooks[RESERVE]) recover();
  Time begun = kernel->now;
  for (int32_t left = PASS_TIME; kernel->count && !kernel->failed && left >= 0 && time_since(&begun) <= left;
       left -= EXPIRY_CHARGE) {
    Timer *timer = timer_at(0);
    if (rank_of(timer) > kernel->now) break;
    if (timer->standing == LOSING && kernel->turning && kernel->yields) {
      kernel->yields--;
      break;
    }
    if (timer->mode == TURN) wake_task(timer);
    else serve(timer);
  }
  /* An alarm that came during the pass needs no pass of its own, as the next one is set afresh. */
  kernel->pending = false;
  set_alarm(next_wake());
  kernel->masked = kernel->depth = 0;
}
