/* An image of its own: the ordinary read of a pin source. hal/edge-reader.ts is the reference. */
#include "standalone.h"

/* The fields of a `Fit`, without their signs: only `lowest` is ever negative, and it is never positive. */
enum { ANCHOR, ANCHOR_BOARD, RATE, EDGES, EDGE_TIME, PERIOD, LOWEST, HIGHEST, LEEWAY, FIELDS };
#define FIELD_NAMES "anchor\0anchorBoard\0rate\0edges\0edgeTime\0period\0lowest\0highest\0leeway"

struct {
  const Exports *espruino;
  bool trusted;
  Time uptime;
  Exact fit[FIELDS];
} state STATE;

static bool is_finite(Double number) { return number << 1 >> 53 != 0x7ff; }

static SINGLE void advance(Time time) {
  if (time > state.uptime) state.uptime = time;
}

static Time times(const Exact *factor, uint32_t count) {
  Exact product, power;
  product.time = product.rest = 0;
  power.time = factor->time, power.rest = factor->rest;
  for (; count; count >>= 1) {
    if (count & 1) add_exact(&product, &power);
    add_exact(&power, &power);
  }
  return product.time;
}

/* Where a line of the fit has come to, or NEVER if `reading` is more than 32 bits along it. */
static SINGLE Time extend(Double reading, uint32_t from, uint32_t start, uint32_t slope) {
  uint64_t steps = (to_time(reading) - state.fit[from].time) >> FRACTION_BITS;
  if (steps >> 32 || !is_finite(reading)) return NEVER;
  return state.fit[start].time + times(&state.fit[slope], steps);
}

ENTRY void reset(void) { state.uptime = state.trusted = 0; }

ENTRY Double advanceTo(Double time) {
  advance(to_time(time));
  return to_double(state.uptime);
}

/* A field that there was no RAM to read is NaN, and has the same effect as a leeway of minus infinity. */
ENTRY void follow(JsVar *fit) {
  const char *name = FIELD_NAMES;
  state.trusted = true;
  for (Exact *field = state.fit; field < state.fit + FIELDS; field++) {
    JsVar *value = state.espruino->field(fit, name, false);
    Double number = state.espruino->to_double(value);
    state.espruino->unlock(value);
    state.trusted &= is_finite(number);
    decode(number, field);
    while (*name++) continue;
  }
}

static bool place(Double board_time, Double count) {
  Time time = extend(board_time, ANCHOR_BOARD, ANCHOR, RATE), edge = extend(count, EDGES, EDGE_TIME, PERIOD);
  int64_t offset = time - edge, lowest = -state.fit[LOWEST].time, highest = state.fit[HIGHEST].time;
  int64_t leeway = state.fit[LEEWAY].time;
  if (time == NEVER || edge == NEVER || offset > highest + leeway || offset < lowest - leeway) return false;
  offset = offset > highest ? highest : offset < lowest ? lowest : offset;
  if (offset >= 0 || edge >= (Time)-offset) advance(edge + offset);
  return true;
}

ENTRY Double now(JsVar *self, JsVar *polling) {
  Double board_time = ask(state.espruino, self, "readBoard", polling);
  Double count = ask(state.espruino, self, "count", 0);
  if (state.trusted && place(board_time, count)) return to_double(WHOLE(state.uptime + MICROS(1) / 2));
  return ask(state.espruino, self, "compare", 0);
}
