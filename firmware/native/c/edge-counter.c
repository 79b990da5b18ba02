/* An image of its own: counts a pin source's edges in the interrupt. */
#include "standalone.h"

struct {
  const Exports *espruino;
  /* Rising edges so far. Two words, because one would wrap after 36 hours of a watch crystal. */
  volatile uint32_t low, high;
  bool held;
} state STATE;

/* Espruino calls this on both edges, with the pin's level. */
ENTRY void onEdge(bool level) {
  if (level && !++state.low) state.high++;
}

ENTRY Double count(void) {
  uint32_t high, low;
  do {
    high = state.high;
    low = state.low;
  } while (high != state.high);
  return to_double(MICROS((uint64_t)high << 32 | low));
}

/* Locks or unlocks the image, `self`, unless it is so already. Defragmentation moves no string that is locked. */
ENTRY void hold(JsVar *self, bool held) {
  if (held && !state.held) state.espruino->lock(self);
  if (!held && state.held) state.espruino->unlock(self);
  state.held = held;
}
