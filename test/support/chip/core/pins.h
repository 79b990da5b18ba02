// The world outside the pins. Each chip numbers its pins from zero.
#pragma once
#include "chip.h"

enum { PIN_COUNT = 128 };

extern const Peripheral outside_world;

void drive_pin(unsigned pin, bool is_high);
// Begins with a rising edge, now. A rate of zero ends the wave.
void start_square_wave(unsigned pin, double hertz);

// The level of a pin that the chip does not drive. With no pull either, it stays as it was.
bool outside_level(unsigned pin, bool is_pulled_up, bool is_pulled_down);

// Records a pin's level, and returns whether that is a change. The test hears of each change of an output.
bool settle_pin(unsigned pin, bool is_high, bool is_output);
