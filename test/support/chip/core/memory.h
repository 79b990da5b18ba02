// Flash and RAM, as the host sees them.
#pragma once
#include <stdint.h>

enum {
  FLASH_SIZE = 512 * 1024,
  // An STM32 shows its flash here, as well as at zero.
  FLASH_ALIAS = 0x08000000,
  RAM_START = 0x20000000,
  LARGEST_RAM = 96 * 1024,
  ERASED = 0xFF,
  // RAM holds this at power-up, so the bytes that still do show how far the stack never came.
  UNTOUCHED = 0xA5,
};

extern uint8_t flash[FLASH_SIZE];
extern uint8_t ram[LARGEST_RAM];

// Fails unless the whole range lies in flash or in RAM.
void *memory_at(uint32_t address, uint32_t length);

uint16_t halfword_at(uint32_t address);
uint32_t word_at(uint32_t address);
