#include "pins.h"

#include <inttypes.h>
#include <stdio.h>

#include "bus.h"
#include "host.h"

typedef struct {
  unsigned pin;
  double hertz;
  Cycles start;
  uint64_t edges;
} Wave;

static struct { bool is_driven, is_driven_high, is_high; } pins[PIN_COUNT];

static Wave waves[PIN_COUNT];
static unsigned wave_count;

void drive_pin(unsigned pin, bool is_high) {
  if (pin >= PIN_COUNT) fail("there is no pin %u", pin);
  pins[pin].is_driven = true;
  pins[pin].is_driven_high = is_high;
  chip->update_pins();
  request_update();
}

void start_square_wave(unsigned pin, double hertz) {
  if (pin >= PIN_COUNT) fail("there is no pin %u", pin);
  unsigned index = 0;
  while (index < wave_count && waves[index].pin != pin) index++;
  if (index == wave_count) wave_count++;
  waves[index] = (Wave){.pin = pin, .hertz = hertz, .start = now};
  request_update();
}

bool outside_level(unsigned pin, bool is_pulled_up, bool is_pulled_down) {
  if (pins[pin].is_driven) return pins[pin].is_driven_high;
  return is_pulled_up || (pins[pin].is_high && !is_pulled_down);
}

bool settle_pin(unsigned pin, bool is_high, bool is_output) {
  if (pins[pin].is_high == is_high) return false;
  pins[pin].is_high = is_high;
  if (is_output) printf("pin %u %d %" PRIu64 "\n", pin, is_high, in_nanoseconds(now));
  return true;
}

static Cycles next_edge(const Wave *wave) {
  return wave->hertz > 0 ? wave->start + (Cycles)(wave->edges * (cycles_per_second / (2 * wave->hertz))) : NEVER;
}

static Cycles update(void) {
  Cycles next = NEVER;
  for (Wave *wave = waves; wave < waves + wave_count; wave++) {
    while (now >= next_edge(wave)) drive_pin(wave->pin, wave->edges++ % 2 == 0);
    next = earlier(next, next_edge(wave));
  }
  return next;
}

static void reset(bool) {
  for (unsigned pin = 0; pin < PIN_COUNT; pin++) pins[pin].is_high = false;
}

const Peripheral outside_world = {.reset = reset, .update = update};
