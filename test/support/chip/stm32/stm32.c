#include "stm32.h"

#include <stddef.h>

#include "../core/bus.h"
#include "../core/interrupts.h"
#include "../core/memory.h"
#include "../core/pins.h"
#include "../core/processor.h"
#include "../core/systick.h"

#define DEVICE_ID_PAGE 0x1FFF7000u
#define DEBUG_CONTROL_PAGE 0xE0042000u

enum {
  USART2_SR = 0x40004400,
  PWR_CSR = 0x40007004,
  USART6_SR = 0x40011400,
  ADC_SR = 0x40012000,
  ADC_DR = 0x4001204C,
};

// What is not modelled is always ready, so that the firmware never waits for it.
static uint32_t read_unmodelled(uint32_t address) {
  enum { USART_SENT = 0xC0, VOLTAGE_READY = BIT(14), CONVERSION_DONE = 0x12, INTERNAL_REFERENCE = 1500 };
  switch (address) {
    case USART2_SR:
    case USART6_SR: return USART_SENT;
    case PWR_CSR: return REGISTER(address) | VOLTAGE_READY;
    case ADC_SR: return CONVERSION_DONE;
    // The firmware seeds its random numbers from the noise.
    case ADC_DR: return INTERNAL_REFERENCE + now % 7;
    default: return REGISTER(address);
  }
}

static const Peripheral unmodelled = {.start = PERIPHERALS_START, .size = PERIPHERALS_SIZE, .read = read_unmodelled};

static void map_own_memory(void) {
  map_memory(FLASH_ALIAS, FLASH_SIZE, flash);
  map_blank_memory(DEVICE_ID_PAGE, 0x1000);
  map_blank_memory(DEBUG_CONTROL_PAGE, 0x1000);
}

// Those that signal come before the EXTI, which passes their signals on.
static const Peripheral *const peripherals[] = {
    &outside_world, &stm32_rtc,  &systick,     &interrupt_controller, &stm32_clocks, &stm32_flash,
    &stm32_gpio,    &stm32_exti, &stm32_timer, &stm32_usart,          &stm32_usb,    &stm32_watchdog,
    &unmodelled,    NULL,
};

const Chip stm32f401 = {
    .hertz = 84000000,
    .ram_size = 96 * 1024,
    .firmware_start = 0x10000,
    .peripherals = peripherals,
    .map_memory = map_own_memory,
    .update_pins = update_stm32_pins,
};
