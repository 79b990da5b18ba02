// Carries the processor's reads and writes to the peripherals, and keeps the peripherals up to date.
#pragma once
#include "chip.h"

#define PERIPHERALS_START 0x40000000u
#define PERIPHERALS_SIZE 0x100000u
#define FAST_PERIPHERALS_START 0x50000000u
#define FAST_PERIPHERALS_SIZE 0x40000u
#define SYSTEM_CONTROL_START 0xE000E000u
#define SYSTEM_CONTROL_SIZE 0x1000u
// Each word here stands for one bit of a peripheral's register.
#define BIT_BAND_START 0x42000000u
#define BIT_BAND_SIZE (PERIPHERALS_SIZE * 32)

// A register's stored value, with none of the effects of reading or writing it.
#define REGISTER(address) (*register_at(address))
uint32_t *register_at(uint32_t address);

uint32_t bus_read(uint32_t address, unsigned size);
void bus_write(uint32_t address, unsigned size, uint32_t value);

// When `update_peripherals` must next be called.
extern Cycles next_update;
static inline void request_update(void) { next_update = 0; }

void update_peripherals(void);
void reset_peripherals(bool is_power_up);
