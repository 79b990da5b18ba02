// The nRF52832 of the Puck.js and the MDBT42Q, as far as Espruino uses it. Register names are those of Nordic's
// product specification.
#pragma once
#include "../core/chip.h"

extern const Chip nrf52832;

extern const Peripheral nrf52_gpio, nrf52_gpiote, nrf52_rtc0, nrf52_rtc1, nrf52_softdevice, nrf52_timer, nrf52_uart,
    nrf52_watchdog;

enum { LOW_FREQUENCY_HERTZ = 32768, PERIPHERAL_SIZE = 0x1000, FLASH_PAGE_SIZE = 4096 };

// Every peripheral keeps these at the same offsets.
enum { EVENTS = 0x100, INTEN = 0x300, EVTEN = 0x340 };

// Serves a write to the SET or CLR register of INTEN or EVTEN, and ignores any other.
void write_enables(Write write);
// Holds the peripheral's interrupt line high while an enabled event is set.
void update_interrupt(uint32_t peripheral);

void update_nrf52_pins(void);
void start_rtc0(void);
void stop_rtc0(void);
void call_softdevice(uint8_t number);
