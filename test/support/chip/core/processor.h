// Unicorn's Cortex-M4, with what Unicorn leaves out: time, interrupts and sleep.
#pragma once
#include "chip.h"

typedef enum { AWAKE, ASLEEP, DEEPLY_ASLEEP } SleepState;

extern SleepState sleep_state;
extern Cycles time_asleep, time_deeply_asleep;

void create_processor(void);
// Flash keeps its contents, and all else is lost.
void power_up(void);
// Makes RAM look untouched, from `end` up to the stack pointer.
void clear_free_stack(uint32_t end);
// Returns early once the console has printed a line.
void run_until(Cycles end);

// For a chip's `map_memory`. Both take whole pages.
void map_memory(uint32_t address, uint32_t size, void *contents);
void map_blank_memory(uint32_t address, uint32_t size);

// For a chip's `supervisor_call`.
uint32_t call_argument(unsigned index);
void set_call_result(uint32_t value);
// Sleeps, unless an interrupt has been served since the last such wait.
void wait_for_event(SleepState depth);
