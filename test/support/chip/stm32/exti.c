// Turns edges on pins, and the real-time clock's wake-up, into interrupts.
#include "../core/bus.h"
#include "../core/interrupts.h"
#include "stm32.h"

enum {
  SYSCFG_EXTICR = 0x40013808,
  EXTI_IMR = 0x40013C00,
  EXTI_RTSR = 0x40013C08,
  EXTI_FTSR = 0x40013C0C,
  EXTI_PR = 0x40013C14
};
enum { RTC_WAKEUP = BIT(22) };

static const struct {
  int line;
  uint32_t sources;
} routes[] = {{3, RTC_WAKEUP}, {6, BIT(0)},  {7, BIT(1)},  {8, BIT(2)},
              {9, BIT(3)},     {10, BIT(4)}, {23, 0x03E0}, {40, 0xFC00}};

void signal_pin_edge(unsigned port, unsigned index, bool is_rising) {
  if (field(REGISTER(SYSCFG_EXTICR + index / 4 * 4), index % 4 * 4, 4) != port) return;
  REGISTER(EXTI_PR) |= BIT(index) & REGISTER(is_rising ? EXTI_RTSR : EXTI_FTSR) & REGISTER(EXTI_IMR);
}

void signal_rtc_wakeup(void) { REGISTER(EXTI_PR) |= RTC_WAKEUP; }

static void write(Write write) {
  if (write.address == EXTI_PR) REGISTER(EXTI_PR) = write.before & ~write.ones;
}

static Cycles update(void) {
  uint32_t raised = REGISTER(EXTI_PR) & REGISTER(EXTI_IMR);
  for (unsigned index = 0; index < sizeof routes / sizeof *routes; index++) {
    set_interrupt_line(routes[index].line, raised & routes[index].sources);
  }
  return NEVER;
}

const Peripheral stm32_exti = {.start = EXTI_IMR, .size = 0x400, .write = write, .update = update};
