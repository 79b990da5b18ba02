// Emulated time. It is a count of processor cycles, so a run repeats exactly, whatever the host is doing.
#pragma once
#include <stdint.h>

typedef uint64_t Cycles;

#define NEVER UINT64_MAX
#define NANOSECONDS_PER_SECOND 1000000000

extern Cycles now;
extern uint64_t cycles_per_second;

static inline Cycles earlier(Cycles first, Cycles second) { return first < second ? first : second; }

// How often a clock of the given rate has ticked by `time`.
static inline uint64_t ticks_at(Cycles time, uint64_t hertz) { return (__uint128_t)time * hertz / cycles_per_second; }

// The first cycle by which a clock of the given rate has ticked `ticks` times.
static inline Cycles time_of_tick(uint64_t ticks, uint64_t hertz) {
  return ((__uint128_t)ticks * cycles_per_second + hertz - 1) / hertz;
}

static inline Cycles microseconds(uint64_t count) { return time_of_tick(count, 1000000); }
static inline Cycles milliseconds(uint64_t count) { return time_of_tick(count, 1000); }
static inline uint64_t in_nanoseconds(Cycles time) { return ticks_at(time, NANOSECONDS_PER_SECOND); }
