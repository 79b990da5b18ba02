// TIMER1, the hardware timer behind `require("timer")` and `digitalPulse`, as Espruino sets it: 32 bits at 1 MHz.
#include "../core/bus.h"
#include "counter.h"
#include "nrf52.h"

enum {
  TIMER1 = 0x40009000,
  TASKS_START = TIMER1 + 0x000,
  TASKS_STOP = TIMER1 + 0x004,
  TASKS_CLEAR = TIMER1 + 0x00C,
  TASKS_SHUTDOWN = TIMER1 + 0x010,
  TASKS_CAPTURE1 = TIMER1 + 0x044,
  EVENTS_COMPARE0 = TIMER1 + 0x140,
  CC0 = TIMER1 + 0x540,
  CC1 = TIMER1 + 0x544,
};

static Counter counter;

static void reset(bool) { counter = (Counter){.hertz = 1000000, .bits = 32}; }

static void write(Write write) {
  switch (write.address) {
    case TASKS_START: run_counter(&counter, true); break;
    case TASKS_STOP: run_counter(&counter, false); break;
    case TASKS_CLEAR: clear_counter(&counter); break;
    case TASKS_SHUTDOWN: reset(false); break;
    case TASKS_CAPTURE1: REGISTER(CC1) = counter_value(&counter); break;
    default: write_enables(write);
  }
}

static Cycles update(void) {
  if (take_match(&counter, REGISTER(CC0))) REGISTER(EVENTS_COMPARE0) = 1;
  update_interrupt(TIMER1);
  return next_match(&counter, REGISTER(CC0));
}

const Peripheral nrf52_timer = {
    .start = TIMER1, .size = PERIPHERAL_SIZE, .reset = reset, .write = write, .update = update};
