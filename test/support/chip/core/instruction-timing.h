// How long code takes, after the Cortex-M4 Technical Reference Manual. Flash has no wait states here.
#pragma once
#include <stdint.h>

// The cycles of a run of instructions that ends in a branch.
unsigned block_cycles(uint32_t address, uint32_t size);
