// Ports A to H. Pin numbers count on from port to port, so B2 is 18.
#include "../core/bus.h"
#include "../core/pins.h"
#include "stm32.h"

enum { GPIOA = 0x40020000, PORT_SPACING = 0x400, PORT_COUNT = 8, PINS_PER_PORT = 16 };
enum { MODER = 0x00, PUPDR = 0x0C, IDR = 0x10, ODR = 0x14, BSRR = 0x18 };
enum { MODE_OUTPUT = 1, PULL_UP = 1, PULL_DOWN = 2, USB_POWER_PIN = 9 };

static void update_port(unsigned port) {
  uint32_t start = GPIOA + port * PORT_SPACING, levels = 0;
  for (unsigned index = 0; index < PINS_PER_PORT; index++) {
    unsigned pin = port * PINS_PER_PORT + index;
    bool is_output = field(REGISTER(start + MODER), 2 * index, 2) == MODE_OUTPUT;
    unsigned pull = field(REGISTER(start + PUPDR), 2 * index, 2);
    bool is_high =
        is_output ? field(REGISTER(start + ODR), index, 1) : outside_level(pin, pull == PULL_UP, pull == PULL_DOWN);
    if (settle_pin(pin, is_high, is_output)) signal_pin_edge(port, index, is_high);
    if (is_high) levels |= BIT(index);
  }
  REGISTER(start + IDR) = levels;
}

void update_stm32_pins(void) {
  for (unsigned port = 0; port < PORT_COUNT; port++) update_port(port);
}

static void write(Write write) {
  uint32_t start = write.address - write.address % PORT_SPACING;
  if (write.address == start + BSRR) {
    REGISTER(start + ODR) = (REGISTER(start + ODR) & ~field(write.ones, 16, 16)) | field(write.ones, 0, 16);
    REGISTER(start + BSRR) = 0;
  }
  update_port((start - GPIOA) / PORT_SPACING);
}

static void reset(bool) { drive_pin(USB_POWER_PIN, is_usb_plugged_in); }

const Peripheral stm32_gpio = {.start = GPIOA, .size = PORT_COUNT * PORT_SPACING, .reset = reset, .write = write};
