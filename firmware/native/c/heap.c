/*
 * The deadline queue: a binary heap of slots. It reads no clock and calls nothing. Its entries below `count` are
 * running timers, and those from there to `capacity` are the free slots.
 */
#include "kernel.h"

/* The digits of a page's number spell the way to it. */
static SINGLE Page **link_to(uint32_t slot) {
  Page **link = &kernel->pages;
  for (uint32_t way = slot / PAGE_TIMERS; way--; way /= 2) link = &(*link)->children[way % 2];
  return link;
}

SHARED Timer *timer_in(uint32_t slot) { return &(*link_to(slot))->timers[slot % PAGE_TIMERS]; }

SHARED Timer *timer_at(uint32_t position) { return timer_in(timer_in(position)->entry); }

/* A timer's place in the queue is its deadline, unless it has been sent back for losing ground. */
SINGLE Time rank_of(const Timer *timer) {
  return WHOLE(timer->standing == LOSING && timer->mark > timer->due.time ? timer->mark : timer->due.time);
}

/* Orders are compared by their difference, which survives the counter's wrap. */
static SINGLE bool precedes(uint32_t position, uint32_t other_position) {
  const Timer *timer = timer_at(position), *other = timer_at(other_position);
  Time rank = rank_of(timer), other_rank = rank_of(other);
  return rank == other_rank ? (int32_t)(timer->order - other->order) < 0 : rank < other_rank;
}

static SINGLE void swap(uint32_t position, uint32_t other) {
  Timer *here = timer_in(position), *there = timer_in(other);
  uint16_t slot = here->entry;
  here->entry = there->entry;
  there->entry = slot;
  timer_at(position)->position = position;
  timer_at(other)->position = other;
}

/* Moves a timer up or down to where it belongs. */
SINGLE void settle(Timer *timer) {
  for (;;) {
    uint32_t position = timer->position, next = (position - 1) / 2;
    if (!position || !precedes(position, next)) {
      next = position * 2 + 1;
      if (next + 1 < kernel->count && precedes(next + 1, next)) next++;
      if (next >= kernel->count || precedes(position, next)) return;
    }
    swap(position, next);
  }
}

/* Puts a timer behind all others of its rank. */
SINGLE void requeue(Timer *timer) {
  timer->order = ++kernel->order;
  settle(timer);
}

void unlink(Timer *timer) {
  uint32_t position = timer->position, last = --kernel->count;
  swap(position, last);
  if (position < last) settle(timer_at(position));
}

/* Lowers the alarm to suit the subtree at `position`. One that is due after the alarm cannot lower it. */
static SINGLE void limit_alarm(uint32_t position) {
  for (; position < kernel->count; position = position * 2 + 2) {
    const Timer *timer = timer_at(position);
    Time latest = rank_of(timer);
    if (latest >= kernel->alarm) break;
    latest += MICROS(timer->slack);
    if (latest < kernel->alarm) kernel->alarm = latest;
    limit_alarm(position * 2 + 1);
  }
}

/* The latest time to wake at that leaves every timer within its slack. */
Time next_wake(void) {
  kernel->alarm = NEVER;
  limit_alarm(0);
  return kernel->alarm;
}

/* Adds the slots of a zeroed flat string. */
ENTRY void adopt(JsVar *string, Page *page) {
  ENTER_CORE;
  page->string = lock(string);
  *link_to(kernel->capacity) = page;
  for (Timer *timer = page->timers; timer < page->timers + PAGE_TIMERS; timer++) {
    timer->entry = timer->position = kernel->capacity++;
  }
}

/* Forgets every timer, and lets go of the pages. Handles that were given out stay stale. */
ENTRY void clear(uint32_t limit) {
  ENTER_CORE;
  while (kernel->capacity) {
    uint32_t slot = --kernel->capacity;
    unlock(timer_in(slot)->callback);
    unlock(timer_in(slot)->label);
    if (slot % PAGE_TIMERS == 0) unlock((*link_to(slot))->string);
  }
  kernel->count = kernel->turning = kernel->starved = 0;
  kernel->table = 0;
  kernel->limit = limit;
  kernel->alarm = NEVER;
}
