#include "memory.h"

#include <stdbool.h>
#include <string.h>

#include "host.h"

// Unicorn maps whole pages.
_Alignas(4096) uint8_t flash[FLASH_SIZE];
_Alignas(4096) uint8_t ram[LARGEST_RAM];

static bool lies_in(uint32_t address, uint32_t length, uint32_t start, uint32_t size) {
  return address >= start && (uint64_t)address - start + length <= size;
}

void *memory_at(uint32_t address, uint32_t length) {
  if (lies_in(address, length, RAM_START, LARGEST_RAM)) return ram + (address - RAM_START);
  if (lies_in(address, length, FLASH_ALIAS, FLASH_SIZE)) return flash + (address - FLASH_ALIAS);
  if (lies_in(address, length, 0, FLASH_SIZE)) return flash + address;
  fail("there is no memory at 0x%08x", address);
}

uint16_t halfword_at(uint32_t address) {
  uint16_t value;
  memcpy(&value, memory_at(address, sizeof value), sizeof value);
  return value;
}

uint32_t word_at(uint32_t address) {
  uint32_t value;
  memcpy(&value, memory_at(address, sizeof value), sizeof value);
  return value;
}
