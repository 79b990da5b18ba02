// The Cortex-M4's interrupt controller and its system control block.
#pragma once
#include "chip.h"

enum {
  NO_INTERRUPT = -1,
  // SysTick is not one of the numbered lines, but is simplest to treat as the last of them.
  SYSTICK_LINE = 127,
  DEEPEST_NESTING = 16,
};

extern const Peripheral interrupt_controller;

// False while it is certain that `next_interrupt` would find nothing.
extern bool may_interrupt;
extern bool is_reset_requested;

void pend_interrupt(int line);
// A line that is held high interrupts again each time its handler returns.
void set_interrupt_line(int line, bool is_high);
void set_interrupt_priority(int line, uint8_t priority);
uint8_t interrupt_priority(int line);

// The most urgent pending interrupt that outranks the running handler, whatever the processor has masked.
int next_interrupt(void);
int exception_number(int line);
uint32_t handler_address(int line);

void begin_interrupt(int line);
void end_interrupt(void);
int interrupt_nesting(void);

bool is_deep_sleep_selected(void);
