// Reset and clock control. Every oscillator but the missing 32 kHz crystal is ready as soon as it is switched on.
#include "../core/bus.h"
#include "stm32.h"

enum {
  RCC_CR = 0x40023800,
  RCC_PLLCFGR = 0x40023804,
  RCC_CFGR = 0x40023808,
  RCC_BDCR = 0x40023870,
  RCC_CSR = 0x40023874
};

enum {
  // Each oscillator's ready flag is the bit above its switch.
  CR_SWITCHES = BIT(0) | BIT(16) | BIT(24) | BIT(26),
  CSR_LSION = BIT(0),
  CFGR_SW = 3,
  CFGR_SWS = 3 << 2,
  BDCR_RTCEN = BIT(15),
  BDCR_BDRST = BIT(16),
  RTCSEL_LSI = 2,
};

// It is in the backup domain, which a reset leaves alone.
static uint32_t backup_control;

uint64_t rtc_clock_hertz(void) {
  return backup_control & BDCR_RTCEN && field(backup_control, 8, 2) == RTCSEL_LSI ? LSI_HERTZ : 0;
}

static unsigned bus_divider(unsigned first_bit) {
  unsigned setting = field(REGISTER(RCC_CFGR), first_bit, 3);
  return setting < 4 ? 1 : 2 << (setting - 4);
}

// Timers run at twice the rate of a bus that is divided.
unsigned apb1_timer_divider(void) { return (bus_divider(10) + 1) / 2; }

unsigned apb2_divider(void) { return bus_divider(13); }

static uint32_t with_ready_flags(uint32_t value, uint32_t switches) {
  return (value & ~(switches << 1)) | (value & switches) << 1;
}

static uint32_t read(uint32_t address) {
  uint32_t value = REGISTER(address);
  switch (address) {
    case RCC_CR: return with_ready_flags(value, CR_SWITCHES);
    case RCC_CSR: return with_ready_flags(value, CSR_LSION);
    case RCC_CFGR: return (value & ~CFGR_SWS) | (value & CFGR_SW) << 2;
    default: return value;
  }
}

static void write(Write write) {
  if (write.address != RCC_BDCR) return;
  backup_control = REGISTER(RCC_BDCR) = write.after & BDCR_BDRST ? BDCR_BDRST : write.after;
  if (write.after & BDCR_BDRST) {
    reset_rtc();
  } else if (turns_on(write, BDCR_RTCEN)) {
    start_rtc();
  }
}

static void reset(bool is_power_up) {
  if (is_power_up) backup_control = 0;
  REGISTER(RCC_CR) = 0x81;
  REGISTER(RCC_PLLCFGR) = 0x24003010;
  REGISTER(RCC_BDCR) = backup_control;
}

const Peripheral stm32_clocks = {.start = RCC_CR, .size = 0x400, .reset = reset, .read = read, .write = write};
