// A chip is a Cortex-M4 and a list of peripherals. A register that no peripheral claims reads back what was written.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#include "clock.h"

#define BIT(index) (1u << (index))

// The `width` bits of `value` from bit `first` up.
static inline uint32_t field(uint32_t value, unsigned first, unsigned width) {
  return value >> first & (BIT(width) - 1);
}

typedef struct {
  uint32_t address;
  uint32_t before;
  // What the register holds now. A narrow write leaves the other bytes as they were.
  uint32_t after;
  // The bits that were written as ones.
  uint32_t ones;
} Write;

static inline bool turns_on(Write write, uint32_t bits) { return write.after & ~write.before & bits; }
static inline bool turns_off(Write write, uint32_t bits) { return write.before & ~write.after & bits; }

// Every function is optional.
typedef struct {
  uint32_t start;
  uint32_t size;
  // Registers are zero by now, unless the peripheral `survives_reset` and the power stayed on.
  void (*reset)(bool is_power_up);
  bool survives_reset;
  uint32_t (*read)(uint32_t address);
  // Called once the value is stored.
  void (*write)(Write write);
  // Does all that is due by `now`, and returns when it next has something to do.
  Cycles (*update)(void);
} Peripheral;

typedef struct {
  uint64_t hertz;
  uint32_t ram_size;
  // Where the image lies in flash, above the bootloader or the SoftDevice. It begins with its vector table.
  uint32_t firmware_start;
  // Ends with NULL.
  const Peripheral *const *peripherals;
  // Maps what only this chip has.
  void (*map_memory)(void);
  // Called when a pin is driven from outside.
  void (*update_pins)(void);
  // Answers an SVC instruction. Optional.
  void (*supervisor_call)(uint8_t number);
} Chip;

extern const Chip *chip;
