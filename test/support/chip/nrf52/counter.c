#include "counter.h"

static uint64_t wrapped(const Counter *counter, uint64_t count) { return count % (1ull << counter->bits); }

static uint64_t steps_since_base(const Counter *counter) {
  return counter->is_running ? ticks_at(now, counter->hertz) - counter->base_tick : 0;
}

// A compare value that equals the count is a whole turn away.
static uint64_t steps_to(const Counter *counter, uint32_t compare) {
  return wrapped(counter, compare - counter->base - 1) + 1;
}

static void rebase(Counter *counter, uint32_t value) {
  counter->base = value;
  counter->base_tick = ticks_at(now, counter->hertz);
}

uint32_t counter_value(const Counter *counter) { return wrapped(counter, counter->base + steps_since_base(counter)); }

void run_counter(Counter *counter, bool is_running) {
  rebase(counter, counter_value(counter));
  counter->is_running = is_running;
}

void clear_counter(Counter *counter) { rebase(counter, 0); }

bool take_match(Counter *counter, uint32_t compare) {
  bool has_matched = steps_since_base(counter) >= steps_to(counter, compare);
  rebase(counter, counter_value(counter));
  return has_matched;
}

Cycles next_match(const Counter *counter, uint32_t compare) {
  return counter->is_running ? time_of_tick(counter->base_tick + steps_to(counter, compare), counter->hertz) : NEVER;
}
