// TIM5, the hardware timer behind `require("timer")`, `digitalPulse` and short sleeps.
#include "../core/bus.h"
#include "../core/interrupts.h"
#include "stm32.h"

enum {
  TIM_CR1 = 0x40000C00,
  TIM_DIER = 0x40000C0C,
  TIM_SR = 0x40000C10,
  TIM_EGR = 0x40000C14,
  TIM_PSC = 0x40000C28,
  TIM_ARR = 0x40000C2C
};
enum { CR1_CEN = BIT(0), UPDATE = BIT(0), TIM5_LINE = 50 };

static Cycles overflows_at;
// What a stopped counter has still to count. Zero means a whole period.
static Cycles left;
// A new prescaler waits for the next update event.
static uint32_t prescaler;

static Cycles period(void) { return ((Cycles)REGISTER(TIM_ARR) + 1) * (prescaler + 1) * apb1_timer_divider(); }

static void update_event(void) {
  REGISTER(TIM_SR) |= UPDATE;
  prescaler = REGISTER(TIM_PSC);
}

static void write_control(Write write) {
  if (turns_on(write, CR1_CEN)) overflows_at = now + (left ? left : period());
  if (turns_off(write, CR1_CEN)) {
    left = overflows_at - now;
    overflows_at = NEVER;
  }
}

static void write(Write write) {
  if (write.address == TIM_CR1) write_control(write);
  if (write.address == TIM_SR) REGISTER(TIM_SR) = write.before & write.after;
  if (write.address == TIM_EGR && write.ones & UPDATE) {
    update_event();
    left = 0;
    if (REGISTER(TIM_CR1) & CR1_CEN) overflows_at = now + period();
  }
}

static Cycles update(void) {
  for (; now >= overflows_at; overflows_at += period()) update_event();
  set_interrupt_line(TIM5_LINE, REGISTER(TIM_SR) & REGISTER(TIM_DIER) & UPDATE);
  return overflows_at;
}

static void reset(bool) {
  overflows_at = NEVER;
  left = prescaler = 0;
}

const Peripheral stm32_timer = {.start = TIM_CR1, .size = 0x400, .reset = reset, .write = write, .update = update};
