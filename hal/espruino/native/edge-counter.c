/* The interrupt handler of a pin source. Espruino calls it on both edges, with the pin's level. */
#include <stdbool.h>
#include <stdint.h>

/* Rising edges so far. Two words, because one would wrap after 36 hours of a watch crystal. */
static volatile struct {
  uint32_t low;
  uint32_t high;
} state __attribute__((section(".state")));

__attribute__((used, section(".text.entry"))) void onEdge(bool level) {
  if (level && !++state.low) state.high++;
}
