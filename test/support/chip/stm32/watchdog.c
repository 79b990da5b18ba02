// The independent watchdog.
#include "../core/bus.h"
#include "../core/interrupts.h"
#include "stm32.h"

enum { IWDG_KR = 0x40003000, IWDG_PR = 0x40003004, IWDG_RLR = 0x40003008 };
enum { KEY_START = 0xCCCC, KEY_FEED = 0xAAAA };

static Cycles bites_at;

static void write(Write write) {
  if (write.address != IWDG_KR) return;
  if (write.ones == KEY_START || (write.ones == KEY_FEED && bites_at != NEVER)) {
    bites_at = now + time_of_tick((4u << REGISTER(IWDG_PR)) * (REGISTER(IWDG_RLR) + 1), LSI_HERTZ);
  }
}

static Cycles update(void) {
  if (now >= bites_at) is_reset_requested = true;
  return bites_at;
}

static void reset(bool) {
  REGISTER(IWDG_RLR) = 0xFFF;
  bites_at = NEVER;
}

const Peripheral stm32_watchdog = {.start = IWDG_KR, .size = 0x400, .reset = reset, .write = write, .update = update};
