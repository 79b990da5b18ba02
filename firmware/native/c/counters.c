/* An image of its own: the statistics' counters, and the way out for an observer in JavaScript. */
#include "kernel.h"

Header header __attribute__((section(".state"), used));

/* Counts are kept as times too, so that one routine reads them all. */
typedef struct {
  Time expiries, missed, errors;
  Time late_sum, late_worst;
  Time took_sum, took_worst;
} Row;

/* A name, or else the handle of a periodic timer, or else zero. */
static JsVar *key_of(const Expiry *expiry) {
  JsVar *field = expiry->label ? ESPRUINO->field(expiry->label, "name", true) : 0;
  JsVar *name = field ? ESPRUINO->value_of(field) : lock(expiry->label);
  unlock(field);
  if (ESPRUINO->to_bool(name)) return name;
  unlock(name);
  return ESPRUINO->from_double(IS_PERIODIC(expiry->mode) ? expiry->handle : 0);
}

static SINGLE int index_of(JsVar *value) {
  int index = value ? ESPRUINO->to_int(value) : -1;
  unlock(value);
  return index;
}

/* A periodic timer remembers its row. JavaScript is asked only for a key that has none. */
static int row_of(const Expiry *expiry) {
  if (expiry->row && *expiry->row) return *expiry->row - 1;
  JsVar *key = key_of(expiry);
  int index = index_of(ESPRUINO->call(kernel->hooks[INDEX_OF], 0, kernel->hooks[KEYS], false, 1, &key));
  if (index < 0) index = index_of(call(ROW_FOR, lock(key), 0));
  unlock(key);
  if (expiry->row) *expiry->row = index + 1;
  return index;
}

/* The table is locked, so its address holds until it is replaced. */
static SINGLE Row *row_at(int index) {
  if (!kernel->table) {
    JsVar *address = call(ADDRESS_OF, 0, 0);
    kernel->table = (void *)ESPRUINO->to_int(address);
    unlock(address);
  }
  return (Row *)kernel->table + index;
}

static SINGLE void add_sample(Time *sum_and_worst, Time sample) {
  sum_and_worst[0] += sample;
  if (sample > sum_and_worst[1]) sum_and_worst[1] = sample;
}

ENTRY void record(JsVar *connect, Expiry *expiry) {
  ENTER(connect, );
  Time took = kernel->now > expiry->start ? kernel->now - expiry->start : 0;
  expiry->end = expiry->start + took;
  /* What a callback takes in the middle of a task's turn is not the task's. */
  kernel->turn_start += took;
  kernel->turn_due += took;
  int index = kernel->hooks[KEYS] ? row_of(expiry) : -1;
  if (index >= 0) {
    Row *row = row_at(index);
    if (!kernel->table) return;
    row->expiries += MICROS(1);
    row->missed += expiry->missed;
    row->errors += MICROS(expiry->failed);
    add_sample(&row->late_sum, expiry->start > expiry->due ? expiry->start - expiry->due : 0);
    add_sample(&row->took_sum, took);
  }
  if (kernel->hooks[OBSERVER]) run(OBSERVER, ESPRUINO->from_int((uintptr_t)expiry), lock(expiry->label));
}

/* For the observer, which is given the expiry's address. The fields count in the order of their declaration. */
ENTRY Double expiryField(JsVar *connect, const Expiry *expiry, uint32_t field) {
  ENTER(connect, 0);
  if (field == 2) return expiry->handle;
  return to_double(field > 2 ? (&expiry->missed)[field - 3] : MICROS(field ? expiry->failed : expiry->mode));
}

/* Returns a counter after adding `amount` to it. A negative amount clears it. */
ENTRY Double counter(JsVar *connect, uint32_t row, uint32_t field, int amount) {
  ENTER(connect, 0);
  Time *value = &row_at(row)->expiries + field;
  if (!kernel->table) return 0;
  return to_double(*value = amount < 0 ? 0 : *value + MICROS(amount));
}

/* For a table that has been replaced. */
ENTRY void forgetRows(JsVar *connect) {
  ENTER(connect, );
  kernel->table = 0;
  for (uint32_t slot = 0; slot < kernel->capacity; slot++) timer_in(slot)->row = 0;
}
