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

/* Locks or unlocks the image, unless it is so already. Defragmentation does not move a string that is locked. */
ENTRY void holdImage(JsVar *image, bool held) {
  if (held && !state.held) state.espruino->lock(image);
  if (!held && state.held) state.espruino->unlock(image);
  state.held = held;
}
