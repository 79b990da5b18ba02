#include "nrf52.h"

#include <string.h>

#include "../core/bus.h"
#include "../core/interrupts.h"
#include "../core/memory.h"
#include "../core/pins.h"
#include "../core/processor.h"
#include "../core/systick.h"

#define INFORMATION_PAGES 0x10000000u
#define TRACE_PAGES 0xE0000000u
#define ROM_TABLE_PAGE 0xF0000000u

enum {
  CLOCK_HFCLKSTARTED = 0x40000100,
  CLOCK_LFCLKSTARTED = 0x40000104,
  CLOCK_LFCLKSTAT = 0x40000418,
  SAADC_FIRST_EVENT = 0x40007100,
  SAADC_LAST_EVENT = 0x40007114,
  NVMC_READY = 0x4001E400,
};

static void write_set_or_clear(Write write, uint32_t enables) {
  uint32_t set = enables + 4, clear = enables + 8;
  if (write.address == set) REGISTER(enables) |= write.ones;
  if (write.address == clear) REGISTER(enables) &= ~write.ones;
  REGISTER(set) = REGISTER(clear) = REGISTER(enables);
}

void write_enables(Write write) {
  uint32_t peripheral = write.address - write.address % PERIPHERAL_SIZE;
  write_set_or_clear(write, peripheral + INTEN);
  write_set_or_clear(write, peripheral + EVTEN);
}

void update_interrupt(uint32_t peripheral) {
  bool is_raised = false;
  for (uint32_t rest = REGISTER(peripheral + INTEN); rest; rest &= rest - 1) {
    if (REGISTER(peripheral + EVENTS + 4 * __builtin_ctz(rest))) is_raised = true;
  }
  set_interrupt_line((peripheral - PERIPHERALS_START) / PERIPHERAL_SIZE, is_raised);
}

// What is not modelled is always ready, so that the firmware never waits for it.
static uint32_t read_unmodelled(uint32_t address) {
  enum { CRYSTAL_RUNNING = 0x10001 };
  if (address == CLOCK_LFCLKSTAT) return CRYSTAL_RUNNING;
  if (address == CLOCK_HFCLKSTARTED || address == CLOCK_LFCLKSTARTED || address == NVMC_READY) return 1;
  return address >= SAADC_FIRST_EVENT && address <= SAADC_LAST_EVENT ? 1 : REGISTER(address);
}

static const Peripheral unmodelled = {.start = PERIPHERALS_START, .size = PERIPHERALS_SIZE, .read = read_unmodelled};

static void map_own_memory(void) {
  enum { FICR_CODEPAGESIZE = 0x010, FICR_CODESIZE = 0x014, FICR_PART = 0x100, UICR_BOOTLOADER = 0x1014 };
  static _Alignas(4096) uint32_t information[0x2000 / 4];
  memset(information, ERASED, sizeof information);
  information[FICR_CODEPAGESIZE / 4] = FLASH_PAGE_SIZE;
  information[FICR_CODESIZE / 4] = FLASH_SIZE / FLASH_PAGE_SIZE;
  information[FICR_PART / 4] = 0x52832;
  information[UICR_BOOTLOADER / 4] = 0x78000;
  map_memory(INFORMATION_PAGES, sizeof information, information);
  map_blank_memory(TRACE_PAGES, 0x2000);
  map_blank_memory(ROM_TABLE_PAGE, 0x1000);
}

static const Peripheral *const peripherals[] = {
    &outside_world, &nrf52_rtc0, &systick,        &interrupt_controller, &nrf52_gpio, &nrf52_gpiote, &nrf52_rtc1,
    &nrf52_timer,   &nrf52_uart, &nrf52_watchdog, &nrf52_softdevice,     &unmodelled, NULL,
};

const Chip nrf52832 = {
    .hertz = 64000000,
    .ram_size = 64 * 1024,
    .firmware_start = 0x1F000,
    .peripherals = peripherals,
    .map_memory = map_own_memory,
    .update_pins = update_nrf52_pins,
    .supervisor_call = call_softdevice,
};
