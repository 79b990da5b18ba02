// The watchdog. Its time-out is fixed once it has started.
#include "../core/bus.h"
#include "../core/interrupts.h"
#include "nrf52.h"

enum { WDT = 0x40010000, TASKS_START = WDT, RUNSTATUS = WDT + 0x400, CRV = WDT + 0x504, RR0 = WDT + 0x600 };

static Cycles time_out, bites_at;

static void write(Write write) {
  if (write.address == TASKS_START && !REGISTER(RUNSTATUS)) {
    REGISTER(RUNSTATUS) = 1;
    time_out = time_of_tick((uint64_t)REGISTER(CRV) + 1, LOW_FREQUENCY_HERTZ);
    bites_at = now + time_out;
  }
  if (write.address == RR0 && REGISTER(RUNSTATUS)) bites_at = now + time_out;
}

static Cycles update(void) {
  if (now >= bites_at) is_reset_requested = true;
  return bites_at;
}

static void reset(bool) { bites_at = NEVER; }

const Peripheral nrf52_watchdog = {
    .start = WDT, .size = PERIPHERAL_SIZE, .reset = reset, .write = write, .update = update};
