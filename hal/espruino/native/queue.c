/*
 * The deadline queue for ARMv6-M. firmware/kernel/queue.ts describes each routine.
 *
 * Code and state share one flat string, and the state is found from the program counter. Espruino
 * looks the string's address up for each call, so it may move the string whenever it likes. Nothing
 * here calls out, or needs a compiler's library: doubles are taken apart by hand, and arrive in
 * core registers on every ARM board (the softfp convention).
 */
#include <stdbool.h>
#include <stdint.h>

enum { ONCE, BURST, SKIP, DELAY };

#define SLOT_BITS 20
#define NEVER 9000000000000000u

/* A flat string is aligned to four bytes only. */
typedef uint64_t u64 __attribute__((aligned(4)));
/* The bits of a double. */
typedef u64 Double;

#define SIGN 0x8000000000000000u
#define MINUS_ONE 0xbff0000000000000u

/*
 * Microseconds in fixed point: 53 whole bits, and 43 of fraction. That holds every bit of a period
 * of 512 us or more, so a sum of periods is exact.
 */
typedef struct {
  u64 upper;
  uint32_t lower;
} Time;

#define UPPER_FRACTION_BITS 11
#define ROUND_UP (63u << (UPPER_FRACTION_BITS - 6))

typedef struct {
  Time due; /* plus ROUND_UP, so that its whole part is the deadline */
  Double span;
  uint32_t serial;
  uint32_t order;
  uint32_t mode : 2;
  uint32_t slack : 30;
  uint16_t position; /* of this timer in the heap */
  /* No part of this timer: the heap's entry at this index. Interleaved, both arrays grow at one end. */
  uint16_t entry;
} Timer;

_Static_assert(sizeof(Timer) == 36, "queue.ts has this size too");

/* The heap's entries below `count` are running timers, and those from there to `capacity` are free slots. */
typedef struct {
  uint32_t count;
  uint32_t capacity;
  uint32_t serial;
  uint32_t order;
  uint32_t last_missed;
  u64 last_deadline;
  Timer timers[];
} Queue;

extern uint32_t image_start[] __attribute__((visibility("hidden")));
static Queue state __attribute__((section(".state")));

#define ENTRY __attribute__((used, section(".text.entry")))
#define SHARED static __attribute__((noinline))

/* One copy of the address arithmetic, in place of one at each use. */
SHARED Queue *queue(void) {
  Queue *address = &state;
  __asm__("" : "+r"(address));
  return address;
}

SHARED Timer *timer_in(uint32_t slot) { return &queue()->timers[slot]; }

SHARED Timer *timer_at(uint32_t position) { return timer_in(timer_in(position)->entry); }

/* For doubles from 0 to 2^53. */
SHARED void decode(Double bits, Time *time) {
  uint64_t upper = bits << 11 | 1ull << 63;
  uint32_t lower = 0;
  for (int shift = 1075 - (int)(bits >> 52); shift > 0 && (upper | lower); shift--) {
    lower = lower >> 1 | (uint32_t)upper << 31;
    upper >>= 1;
  }
  time->upper = upper;
  time->lower = lower;
}

/* For whole numbers below 2^53. */
SHARED Double encode(uint64_t whole) {
  if (!whole) return 0;
  uint32_t exponent = 1074; /* one less than the format's, as the leading bit is added to it */
  for (; !(whole >> 52); exponent--) whole += whole;
  return whole + ((uint64_t)exponent << 52);
}

SHARED uint64_t whole(const Time *time) { return time->upper >> UPPER_FRACTION_BITS; }

SHARED bool later(const Time *time, const Time *other) {
  uint64_t limit = whole(other);
  return whole(time) > limit;
}

SHARED void add(Time *sum, const Time *time, const Time *other) {
  uint32_t lower = time->lower + other->lower;
  sum->upper = time->upper + other->upper + (lower < other->lower);
  sum->lower = lower;
}

SHARED Timer *find(Double handle) {
  Time number;
  decode(handle, &number);
  uint32_t slot = (uint32_t)whole(&number) & ((1u << SLOT_BITS) - 1);
  uint32_t fraction = (uint32_t)number.upper << (32 - UPPER_FRACTION_BITS) | number.lower;
  if (fraction || slot >= queue()->capacity) return 0;
  Timer *timer = timer_in(slot);
  bool current = timer->serial == (uint32_t)(number.upper >> (UPPER_FRACTION_BITS + SLOT_BITS));
  return current && timer->position < queue()->count ? timer : 0;
}

SHARED void swap(uint32_t position, uint32_t other) {
  Timer *here = timer_in(position), *there = timer_in(other);
  uint16_t slot = here->entry;
  here->entry = there->entry;
  there->entry = slot;
  timer_at(position)->position = position;
  timer_at(other)->position = other;
}

/* Orders are compared by their difference, which survives the counter's wrap. */
SHARED bool precedes(uint32_t position, uint32_t other_position) {
  const Timer *timer = timer_at(position), *other = timer_at(other_position);
  if (later(&other->due, &timer->due)) return true;
  return !later(&timer->due, &other->due) && (int32_t)(timer->order - other->order) < 0;
}

/* Moves the entry at `position` up or down to where it belongs. */
SHARED void settle(uint32_t position) {
  for (;;) {
    uint32_t next = (position - 1) / 2;
    if (!position || !precedes(position, next)) {
      next = position * 2 + 1;
      if (next + 1 < queue()->count && precedes(next + 1, next)) next++;
      if (next >= queue()->count || precedes(position, next)) return;
    }
    swap(position, next);
    position = next;
  }
}

SHARED void rearm(Timer *timer) {
  timer->order = ++queue()->order;
  settle(timer->position);
}

SHARED void set_due(Double time, Timer *timer) {
  decode(time, &timer->due);
  timer->due.upper += ROUND_UP;
}

/* Returns how many timers there were. */
SHARED uint32_t release(Timer *timer) {
  uint32_t position = timer->position, last = --queue()->count;
  swap(position, last);
  if (position < last) settle(position);
  return last + 1;
}

/* Adds whole periods until `due` is after `now`, and counts them. The stride doubles, in place of a division. */
static uint32_t skip_periods(Time *due, const Time *period, const Time *now) {
  uint32_t skipped = 0;
  while (!later(due, now)) {
    Time stride = *period, ahead;
    uint32_t periods = 1;
    do {
      add(due, due, &stride);
      skipped += periods;
      add(&stride, &stride, &stride);
      periods += periods;
      add(&ahead, due, &stride);
    } while (!later(&ahead, now));
  }
  return skipped;
}

SHARED uint64_t limit_wake(uint64_t wake, uint32_t position) {
  for (; position < queue()->count; position = position * 2 + 2) {
    const Timer *timer = timer_at(position);
    uint64_t latest = whole(&timer->due);
    if (latest >= wake) break;
    latest += timer->slack;
    wake = limit_wake(latest < wake ? latest : wake, position * 2 + 1);
  }
  return wake;
}

ENTRY Double handleAt(uint32_t slot) { return encode((uint64_t)timer_in(slot)->serial << SLOT_BITS | slot); }

ENTRY Double insert(Double time, Double span, uint32_t slack, uint32_t mode) {
  Queue *self = queue();
  if (self->count == self->capacity) return 0;
  uint32_t slot = timer_in(self->count++)->entry;
  Timer *timer = timer_in(slot);
  set_due(time, timer);
  timer->span = span;
  timer->slack = slack;
  timer->mode = mode;
  do timer->serial = ++self->serial;
  while (!timer->serial);
  rearm(timer);
  return handleAt(slot);
}

ENTRY uint32_t remove(Double handle) {
  Timer *timer = find(handle);
  return timer ? release(timer) : 0;
}

ENTRY void move(Double handle, Double time) {
  Timer *timer = find(handle);
  if (!timer) return;
  set_due(time, timer);
  rearm(timer);
}

ENTRY void reshape(Double handle, Double span, uint32_t mode) {
  Timer *timer = find(handle);
  if (!timer) return;
  timer->span = span;
  timer->mode = mode;
}

ENTRY Double take(Double time) {
  Queue *self = queue();
  if (!self->count) return 0;
  Time now, period;
  decode(time, &now);
  uint32_t slot = self->timers[0].entry;
  Timer *timer = timer_in(slot);
  if (later(&timer->due, &now)) return 0;
  self->last_deadline = whole(&timer->due);
  if (timer->mode == ONCE) {
    release(timer);
    return handleAt(slot);
  }
  decode(timer->span, &period);
  add(&timer->due, &timer->due, &period);
  self->last_missed = 0;
  if (!later(&timer->due, &now)) {
    self->last_missed = timer->mode == BURST ? 1 : skip_periods(&timer->due, &period, &now);
    if (timer->mode == DELAY) {
      set_due(time, timer);
      add(&timer->due, &timer->due, &period);
    }
  }
  rearm(timer);
  return handleAt(slot) | SIGN;
}

ENTRY Double nextWake(void) { return encode(limit_wake(NEVER, 0)); }

ENTRY Double deadlineOf(Double handle) {
  const Timer *timer = find(handle);
  return timer ? encode(whole(&timer->due)) : MINUS_ONE;
}

ENTRY Double spanOf(Double handle) {
  const Timer *timer = find(handle);
  return timer ? timer->span : MINUS_ONE;
}

ENTRY int modeOf(Double handle) {
  const Timer *timer = find(handle);
  return timer ? (int)timer->mode : -1;
}

ENTRY Double lastDeadline(void) { return encode(queue()->last_deadline); }

ENTRY uint32_t lastMissed(void) { return queue()->last_missed; }

/*
 * Copies the code and the state to a zeroed string with room for `capacity` timers. With a
 * capacity of zero no timer is copied, and only the counters live on.
 */
ENTRY void copyTo(uint32_t *target, uint32_t capacity) {
  Queue *self = queue(), *copy = (Queue *)(target + ((uint32_t *)self - image_start));
  if (!capacity) self->count = self->capacity = 0;
  for (const uint32_t *word = image_start; word < (uint32_t *)timer_in(self->capacity);) *target++ = *word++;
  for (uint32_t slot = copy->capacity; slot < capacity; slot++) {
    copy->timers[slot].entry = copy->timers[slot].position = slot;
  }
  copy->capacity = capacity;
}
