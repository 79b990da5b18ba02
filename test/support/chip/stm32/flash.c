// The flash controller. The processor runs from flash, so it stalls for the data sheet's typical times.
#include <string.h>

#include "../core/bus.h"
#include "../core/memory.h"
#include "stm32.h"

enum { FLASH_ACR = 0x40023C00, FLASH_SR = 0x40023C0C, FLASH_CR = 0x40023C10 };
enum { CR_PG = BIT(0), CR_SER = BIT(1), CR_STRT = BIT(16) };

static void erase_sector(unsigned sector) {
  static const uint32_t starts_in_kilobytes[] = {0, 16, 32, 48, 64, 128, 256, 384, 512};
  uint32_t start = starts_in_kilobytes[sector] * 1024, end = starts_in_kilobytes[sector + 1] * 1024;
  memset(flash + start, ERASED, end - start);
  now += milliseconds(250);
}

static void write(Write write) {
  if (write.address == FLASH_SR) REGISTER(FLASH_SR) = 0;
  if (write.address != FLASH_CR) return;
  if (write.after & CR_STRT && write.after & CR_SER) erase_sector(field(write.after, 3, 3));
  if (turns_on(write, CR_PG)) now += microseconds(16);
  REGISTER(FLASH_CR) &= ~CR_STRT;
}

const Peripheral stm32_flash = {.start = FLASH_ACR, .size = 0x400, .write = write};
