// UART0, which has the console. Espruino uses it without DMA on this chip.
#include "../core/bus.h"
#include "../core/host.h"
#include "nrf52.h"

enum {
  UART0 = 0x40002000,
  TASKS_STARTRX = UART0 + 0x000,
  TASKS_STOPRX = UART0 + 0x004,
  EVENTS_RXDRDY = UART0 + 0x108,
  EVENTS_TXDRDY = UART0 + 0x11C,
  EVENTS_RXTO = UART0 + 0x144,
  RXD = UART0 + 0x518,
  TXD = UART0 + 0x51C,
  BAUDRATE = UART0 + 0x524,
};

enum { BITS_PER_CHARACTER = 10, BAUDRATE_AT_RESET = 0x04000000 };

static bool is_listening;
static Cycles sent_at, receives_at;

// The register holds the rate as a fraction of 16 MHz.
static Cycles character_time(void) {
  return time_of_tick(BITS_PER_CHARACTER, (uint64_t)REGISTER(BAUDRATE) * 16000000 >> 32);
}

static bool can_receive(void) { return is_listening && has_input() && !REGISTER(EVENTS_RXDRDY); }

static void write(Write write) {
  switch (write.address) {
    case TASKS_STARTRX: is_listening = true; break;
    case TASKS_STOPRX:
      is_listening = false;
      REGISTER(EVENTS_RXTO) = 1;
      break;
    case TXD:
      send_output(write.ones);
      sent_at = now + character_time();
      break;
    default: write_enables(write);
  }
}

static Cycles update(void) {
  if (now >= sent_at) {
    sent_at = NEVER;
    REGISTER(EVENTS_TXDRDY) = 1;
  }
  if (can_receive() && now >= receives_at) {
    REGISTER(RXD) = take_input();
    REGISTER(EVENTS_RXDRDY) = 1;
    receives_at = now + character_time();
  }
  update_interrupt(UART0);
  return earlier(sent_at, can_receive() ? receives_at : NEVER);
}

static void reset(bool) {
  REGISTER(BAUDRATE) = BAUDRATE_AT_RESET;
  is_listening = false;
  sent_at = NEVER;
}

const Peripheral nrf52_uart = {
    .start = UART0, .size = PERIPHERAL_SIZE, .reset = reset, .write = write, .update = update};
