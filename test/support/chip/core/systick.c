#include "systick.h"

#include "bus.h"
#include "interrupts.h"

#define SYST_CSR 0xE000E010u
#define SYST_RVR 0xE000E014u
#define SYST_CVR 0xE000E018u

enum { CSR_ENABLE = BIT(0), CSR_TICKINT = BIT(1), CSR_CLKSOURCE = BIT(2) };

static Cycles wraps_at;
static Cycles left_when_stopped;

static unsigned cycles_per_count(void) { return REGISTER(SYST_CSR) & CSR_CLKSOURCE ? 1 : 8; }

static Cycles period(void) { return ((Cycles)REGISTER(SYST_RVR) + 1) * cycles_per_count(); }

static Cycles update(void) {
  for (; now >= wraps_at; wraps_at += period()) {
    if (REGISTER(SYST_CSR) & CSR_TICKINT) pend_interrupt(SYSTICK_LINE);
  }
  return wraps_at;
}

void stop_systick_clock(void) {
  if (update() == NEVER) return;
  left_when_stopped = wraps_at - now;
  wraps_at = NEVER;
}

void start_systick_clock(void) {
  if (left_when_stopped) wraps_at = now + left_when_stopped;
  left_when_stopped = 0;
}

static uint32_t read(uint32_t address) {
  if (address != SYST_CVR) return REGISTER(address);
  return update() == NEVER ? 0 : earlier((wraps_at - now) / cycles_per_count(), REGISTER(SYST_RVR));
}

static void write(Write write) {
  if (write.address != SYST_RVR) wraps_at = REGISTER(SYST_CSR) & CSR_ENABLE ? now + period() : NEVER;
}

static void reset(bool) {
  wraps_at = NEVER;
  left_when_stopped = 0;
}

const Peripheral systick = {
    .start = SYST_CSR, .size = 12, .reset = reset, .read = read, .write = write, .update = update};
