#include "bus.h"

#include <stddef.h>

Cycles next_update;
const Chip *chip;

static uint32_t peripheral_registers[PERIPHERALS_SIZE / 4];
static uint32_t fast_peripheral_registers[FAST_PERIPHERALS_SIZE / 4];
static uint32_t system_control_registers[SYSTEM_CONTROL_SIZE / 4];

uint32_t *register_at(uint32_t address) {
  if (address >= SYSTEM_CONTROL_START) return &system_control_registers[address % SYSTEM_CONTROL_SIZE / 4];
  if (address >= FAST_PERIPHERALS_START) return &fast_peripheral_registers[address % FAST_PERIPHERALS_SIZE / 4];
  return &peripheral_registers[address % PERIPHERALS_SIZE / 4];
}

static const Peripheral *peripheral_at(uint32_t address) {
  static const Peripheral unclaimed = {0};
  for (const Peripheral *const *each = chip->peripherals; *each; each++) {
    if (address - (*each)->start < (*each)->size) return *each;
  }
  return &unclaimed;
}

static uint32_t read_word(uint32_t address) {
  const Peripheral *peripheral = peripheral_at(address);
  return peripheral->read ? peripheral->read(address) : REGISTER(address);
}

static void write_bits(uint32_t address, uint32_t mask, uint32_t value) {
  const Peripheral *peripheral = peripheral_at(address);
  if (peripheral->update) peripheral->update();
  Write write = {.address = address, .before = REGISTER(address), .ones = value & mask};
  write.after = REGISTER(address) = (write.before & ~mask) | write.ones;
  if (peripheral->write) peripheral->write(write);
  request_update();
}

static bool is_bit_band(uint32_t address) { return address - BIT_BAND_START < BIT_BAND_SIZE; }
static uint32_t banded_register(uint32_t address) { return PERIPHERALS_START + (address - BIT_BAND_START) / 128 * 4; }
static unsigned banded_bit(uint32_t address) { return address / 4 % 32; }
static uint32_t mask_of(unsigned size) { return UINT32_MAX >> (32 - size * 8); }

uint32_t bus_read(uint32_t address, unsigned size) {
  now++;
  if (is_bit_band(address)) return field(read_word(banded_register(address)), banded_bit(address), 1);
  return read_word(address & ~3u) >> address % 4 * 8 & mask_of(size);
}

void bus_write(uint32_t address, unsigned size, uint32_t value) {
  if (is_bit_band(address)) {
    write_bits(banded_register(address), BIT(banded_bit(address)), value << banded_bit(address));
  } else {
    write_bits(address & ~3u, mask_of(size) << address % 4 * 8, value << address % 4 * 8);
  }
}

void update_peripherals(void) {
  Cycles next = NEVER;
  for (const Peripheral *const *each = chip->peripherals; *each; each++) {
    if ((*each)->update) next = earlier(next, (*each)->update());
  }
  next_update = next;
}

static void clear_registers(uint32_t start, uint32_t size, bool is_power_up) {
  for (uint32_t address = start; address < start + size; address += 4) {
    if (is_power_up || !peripheral_at(address)->survives_reset) REGISTER(address) = 0;
  }
}

void reset_peripherals(bool is_power_up) {
  clear_registers(PERIPHERALS_START, PERIPHERALS_SIZE, is_power_up);
  clear_registers(FAST_PERIPHERALS_START, FAST_PERIPHERALS_SIZE, is_power_up);
  clear_registers(SYSTEM_CONTROL_START, SYSTEM_CONTROL_SIZE, is_power_up);
  for (const Peripheral *const *each = chip->peripherals; *each; each++) {
    if ((*each)->reset) (*each)->reset(is_power_up);
  }
  request_update();
}
