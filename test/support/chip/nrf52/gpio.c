// The 32 pins, and GPIOTE, which makes events of their edges.
#include "../core/bus.h"
#include "../core/pins.h"
#include "nrf52.h"

enum {
  GPIO = 0x50000000,
  OUT = GPIO + 0x504,
  OUTSET = GPIO + 0x508,
  OUTCLR = GPIO + 0x50C,
  IN = GPIO + 0x510,
  DIRSET = GPIO + 0x518,
  DIRCLR = GPIO + 0x51C,
  PIN_CNF = GPIO + 0x700,
  GPIOTE = 0x40006000,
  EVENTS_IN = GPIOTE + 0x100,
  EVENTS_PORT = GPIOTE + 0x17C,
  CONFIG = GPIOTE + 0x510,
};

enum { PINS = 32, CHANNELS = 8, MDBT42Q_RX_PIN = 8, PUCK_RX_PIN = 29 };
enum {
  IS_OUTPUT = BIT(0),
  INPUT_DISCONNECTED = BIT(1),
  PULL_DOWN = 1,
  PULL_UP = 3,
  FIRST_OPEN_DRAIN = 6,
  SENSE_HIGH = 2,
  SENSE_LOW = 3
};
enum { EVENT_MODE = 1, ON_RISE = BIT(16), ON_FALL = BIT(17) };

static bool was_sensing;

static bool level_of(unsigned pin, uint32_t configuration) {
  unsigned pull = field(configuration, 2, 2);
  if (!(configuration & IS_OUTPUT)) return outside_level(pin, pull == PULL_UP, pull == PULL_DOWN);
  bool is_open_drain = field(configuration, 8, 3) >= FIRST_OPEN_DRAIN;
  return REGISTER(OUT) & BIT(pin) && (!is_open_drain || outside_level(pin, true, false));
}

static void signal_edge(unsigned pin, bool is_rising) {
  for (unsigned channel = 0; channel < CHANNELS; channel++) {
    uint32_t configuration = REGISTER(CONFIG + 4 * channel);
    bool watches_pin = field(configuration, 0, 2) == EVENT_MODE && field(configuration, 8, 5) == pin;
    if (watches_pin && configuration & (is_rising ? ON_RISE : ON_FALL)) REGISTER(EVENTS_IN + 4 * channel) = 1;
  }
}

void update_nrf52_pins(void) {
  uint32_t levels = 0;
  bool is_sensing = false;
  for (unsigned pin = 0; pin < PINS; pin++) {
    uint32_t configuration = REGISTER(PIN_CNF + 4 * pin);
    bool is_high = level_of(pin, configuration);
    if (settle_pin(pin, is_high, configuration & IS_OUTPUT)) signal_edge(pin, is_high);
    if (configuration & INPUT_DISCONNECTED) continue;
    if (is_high) levels |= BIT(pin);
    if (field(configuration, 16, 2) == (is_high ? SENSE_HIGH : SENSE_LOW)) is_sensing = true;
  }
  REGISTER(IN) = levels;
  if (is_sensing && !was_sensing) REGISTER(EVENTS_PORT) = 1;
  was_sensing = is_sensing;
}

static void write(Write write) {
  if (write.address == OUTSET) REGISTER(OUT) |= write.ones;
  if (write.address == OUTCLR) REGISTER(OUT) &= ~write.ones;
  for (unsigned pin = 0; pin < PINS; pin++) {
    if (write.address == DIRSET && write.ones & BIT(pin)) REGISTER(PIN_CNF + 4 * pin) |= IS_OUTPUT;
    if (write.address == DIRCLR && write.ones & BIT(pin)) REGISTER(PIN_CNF + 4 * pin) &= ~IS_OUTPUT;
  }
  update_nrf52_pins();
}

static void reset(bool) {
  for (unsigned pin = 0; pin < PINS; pin++) REGISTER(PIN_CNF + 4 * pin) = INPUT_DISCONNECTED;
  // The firmware starts its serial console only if an adapter holds RX high.
  drive_pin(MDBT42Q_RX_PIN, true);
  drive_pin(PUCK_RX_PIN, true);
}

static Cycles update_gpiote(void) {
  update_interrupt(GPIOTE);
  return NEVER;
}

const Peripheral nrf52_gpio = {.start = GPIO, .size = PERIPHERAL_SIZE, .reset = reset, .write = write};
const Peripheral nrf52_gpiote = {
    .start = GPIOTE, .size = PERIPHERAL_SIZE, .write = write_enables, .update = update_gpiote};
