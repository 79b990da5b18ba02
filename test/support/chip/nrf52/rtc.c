// The real-time counters. `getTime()` reads RTC0, which the SoftDevice runs, and RTC1 ends a sleep.
#include "../core/bus.h"
#include "counter.h"
#include "nrf52.h"

enum { RTC0 = 0x4000B000, RTC1 = 0x40011000 };
enum {
  TASKS_START = 0x000,
  TASKS_STOP = 0x004,
  TASKS_CLEAR = 0x008,
  EVENTS_COMPARE0 = 0x140,
  COUNTER = 0x504,
  CC0 = 0x540
};
enum { COMPARE0_ENABLED = BIT(16) };

static Counter rtc0, rtc1;

static Counter *counter_at(uint32_t address) { return address < RTC1 ? &rtc0 : &rtc1; }

void start_rtc0(void) { run_counter(&rtc0, true); }

void stop_rtc0(void) {
  run_counter(&rtc0, false);
  clear_counter(&rtc0);
}

static uint32_t read(uint32_t address) {
  return address % PERIPHERAL_SIZE == COUNTER ? counter_value(counter_at(address)) : REGISTER(address);
}

static void write(Write write) {
  switch (write.address % PERIPHERAL_SIZE) {
    case TASKS_START: run_counter(counter_at(write.address), true); break;
    case TASKS_STOP: run_counter(counter_at(write.address), false); break;
    case TASKS_CLEAR: clear_counter(counter_at(write.address)); break;
    default: write_enables(write);
  }
}

static Cycles update_rtc1(void) {
  bool is_enabled = (REGISTER(RTC1 + INTEN) | REGISTER(RTC1 + EVTEN)) & COMPARE0_ENABLED;
  if (take_match(&rtc1, REGISTER(RTC1 + CC0)) && is_enabled) REGISTER(RTC1 + EVENTS_COMPARE0) = 1;
  update_interrupt(RTC1);
  return next_match(&rtc1, REGISTER(RTC1 + CC0));
}

static void reset(bool) { rtc0 = rtc1 = (Counter){.hertz = LOW_FREQUENCY_HERTZ, .bits = 24}; }

const Peripheral nrf52_rtc0 = {.start = RTC0, .size = PERIPHERAL_SIZE, .reset = reset, .read = read, .write = write};
const Peripheral nrf52_rtc1 = {
    .start = RTC1, .size = PERIPHERAL_SIZE, .read = read, .write = write, .update = update_rtc1};
