// The Cortex-M4's own timer.
#pragma once
#include "chip.h"

extern const Peripheral systick;

// It counts the processor's clock, so it stands still in deep sleep.
void stop_systick_clock(void);
void start_systick_clock(void);
