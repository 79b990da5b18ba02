#include "interrupts.h"

#include "bus.h"
#include "memory.h"

#define NVIC_ISER 0xE000E100u
#define NVIC_ICER 0xE000E180u
#define NVIC_ISPR 0xE000E200u
#define NVIC_ICPR 0xE000E280u
#define NVIC_IABR 0xE000E300u
#define NVIC_IPR 0xE000E400u
#define SCB_CPUID 0xE000ED00u
#define SCB_ICSR 0xE000ED04u
#define SCB_VTOR 0xE000ED08u
#define SCB_AIRCR 0xE000ED0Cu
#define SCB_SCR 0xE000ED10u
#define SYSTICK_PRIORITY 0xE000ED23u

enum {
  CORTEX_M4_ID = 0x410FC241,
  AIRCR_KEY = 0x05FA,
  AIRCR_SYSRESETREQ = BIT(2),
  SCR_SLEEPDEEP = BIT(2),
  BANK_SPACING = 0x80,
  THREAD_PRIORITY = 256,
};

// One bit for each line.
typedef __uint128_t Lines;

static Lines enabled, pending, high, active;
static int running[DEEPEST_NESTING];
static int nesting;
bool may_interrupt;
bool is_reset_requested;

static Lines only(int line) { return (Lines)1 << line; }

static uint8_t *priority_of(int line) {
  uint32_t address = line == SYSTICK_LINE ? SYSTICK_PRIORITY : NVIC_IPR + line;
  return (uint8_t *)register_at(address) + address % 4;
}

void set_interrupt_priority(int line, uint8_t priority) { *priority_of(line) = priority; }

uint8_t interrupt_priority(int line) { return *priority_of(line); }

void pend_interrupt(int line) {
  pending |= only(line);
  may_interrupt = true;
}

void set_interrupt_line(int line, bool is_high) {
  high = is_high ? high | only(line) : high & ~only(line);
  if (is_high && !(active & only(line))) pend_interrupt(line);
}

int next_interrupt(void) {
  int best = NO_INTERRUPT;
  int best_priority = nesting > 0 ? interrupt_priority(running[nesting - 1]) : THREAD_PRIORITY;
  if (pending & only(SYSTICK_LINE) && interrupt_priority(SYSTICK_LINE) < best_priority) {
    best = SYSTICK_LINE;
    best_priority = interrupt_priority(best);
  }
  Lines rest = pending & enabled & ~only(SYSTICK_LINE);
  for (int line = 0; rest; line++, rest >>= 1) {
    if (!(rest & 1) || interrupt_priority(line) >= best_priority) continue;
    best = line;
    best_priority = interrupt_priority(best);
  }
  may_interrupt = best != NO_INTERRUPT;
  return best;
}

int exception_number(int line) { return line == SYSTICK_LINE ? 15 : 16 + line; }

uint32_t handler_address(int line) {
  uint32_t table = REGISTER(SCB_VTOR) ? REGISTER(SCB_VTOR) : chip->firmware_start;
  return word_at(table + 4 * exception_number(line));
}

void begin_interrupt(int line) {
  running[nesting++] = line;
  pending &= ~only(line);
  active |= only(line);
}

void end_interrupt(void) {
  Lines line = only(running[--nesting]);
  // The handler has probably just cleared its cause.
  update_peripherals();
  active &= ~line;
  pending |= high & line;
  may_interrupt = true;
}

int interrupt_nesting(void) { return nesting; }

bool is_deep_sleep_selected(void) { return REGISTER(SCB_SCR) & SCR_SLEEPDEEP; }

// The registers with a bit for each line come in banks of four. Any other address is its own bank.
static uint32_t bank_of(uint32_t address) {
  bool is_in_bank = address < NVIC_IPR && address % BANK_SPACING < sizeof(Lines);
  return is_in_bank ? address - address % BANK_SPACING : address;
}

static unsigned first_line_of(uint32_t address) { return address % sizeof(Lines) * 8; }

static uint32_t read(uint32_t address) {
  switch (bank_of(address)) {
    case NVIC_ISER:
    case NVIC_ICER: return enabled >> first_line_of(address);
    case NVIC_ISPR:
    case NVIC_ICPR: return pending >> first_line_of(address);
    case NVIC_IABR: return active >> first_line_of(address);
    case SCB_CPUID: return CORTEX_M4_ID;
    case SCB_ICSR: return nesting > 0 ? exception_number(running[nesting - 1]) : 0;
    default: return REGISTER(address);
  }
}

static void write(Write write) {
  Lines lines = (Lines)write.ones << first_line_of(write.address);
  switch (bank_of(write.address)) {
    case NVIC_ISER: enabled |= lines; break;
    case NVIC_ICER: enabled &= ~lines; break;
    case NVIC_ISPR: pending |= lines; break;
    case NVIC_ICPR: pending = (pending & ~lines) | (high & ~active); break;
    case SCB_AIRCR:
      if (write.after >> 16 == AIRCR_KEY && write.after & AIRCR_SYSRESETREQ) is_reset_requested = true;
      break;
  }
  may_interrupt = true;
}

static void reset(bool) {
  enabled = pending = high = active = 0;
  nesting = 0;
  is_reset_requested = false;
}

const Peripheral interrupt_controller = {
    .start = NVIC_ISER, .size = 0xF00, .reset = reset, .read = read, .write = write};
