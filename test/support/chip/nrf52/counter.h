// A counter that can be stopped and cleared, as the real-time counters and the timer each have.
#pragma once
#include "../core/chip.h"

typedef struct {
  uint64_t hertz;
  unsigned bits;
  bool is_running;
  // The count was `base` at the clock's tick `base_tick`. Matches up to that tick have been reported.
  uint64_t base, base_tick;
} Counter;

uint32_t counter_value(const Counter *counter);
void run_counter(Counter *counter, bool is_running);
void clear_counter(Counter *counter);

// Whether the count has stepped onto `compare` since the last call.
bool take_match(Counter *counter, uint32_t compare);
Cycles next_match(const Counter *counter, uint32_t compare);
