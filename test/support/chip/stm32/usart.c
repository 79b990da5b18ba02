// USART1, which has the console while USB is unplugged.
#include "../core/bus.h"
#include "../core/host.h"
#include "../core/interrupts.h"
#include "../core/processor.h"
#include "stm32.h"

enum { USART_SR = 0x40011000, USART_DR = 0x40011004, USART_BRR = 0x40011008, USART_CR1 = 0x4001100C };
enum { SR_RXNE = BIT(5), SR_TC = BIT(6), SR_TXE = BIT(7), CR1_RE = BIT(2), CR1_UE = BIT(13) };
enum { USART1_LINE = 37, BITS_PER_CHARACTER = 10 };

static Cycles sent_at, receives_at;
static uint8_t received;

static Cycles character_time(void) { return (Cycles)REGISTER(USART_BRR) * apb2_divider() * BITS_PER_CHARACTER; }

static bool can_receive(void) {
  bool is_listening = REGISTER(USART_CR1) & CR1_UE && REGISTER(USART_CR1) & CR1_RE;
  return !is_usb_plugged_in && is_listening && has_input() && !(REGISTER(USART_SR) & SR_RXNE);
}

static void receive(void) {
  received = take_input();
  receives_at = now + character_time();
  // In deep sleep the USART has no clock, and the character is lost.
  if (sleep_state != DEEPLY_ASLEEP) REGISTER(USART_SR) |= SR_RXNE;
}

static uint32_t read(uint32_t address) {
  if (address != USART_DR) return REGISTER(address);
  REGISTER(USART_SR) &= ~SR_RXNE;
  request_update();
  return received;
}

static void write(Write write) {
  if (write.address == USART_SR) REGISTER(USART_SR) = write.before & (write.after | ~(SR_RXNE | SR_TC));
  if (write.address != USART_DR) return;
  if (!is_usb_plugged_in) send_output(write.ones);
  REGISTER(USART_SR) &= ~(SR_TC | SR_TXE);
  sent_at = now + character_time();
}

static Cycles update(void) {
  if (now >= sent_at) {
    sent_at = NEVER;
    REGISTER(USART_SR) |= SR_TC | SR_TXE;
  }
  if (can_receive() && now >= receives_at) receive();
  // Each flag's interrupt is enabled by the same bit of CR1.
  set_interrupt_line(USART1_LINE, REGISTER(USART_SR) & REGISTER(USART_CR1) & (SR_RXNE | SR_TC | SR_TXE));
  return earlier(sent_at, can_receive() ? receives_at : NEVER);
}

static void reset(bool) {
  REGISTER(USART_SR) = SR_TC | SR_TXE;
  sent_at = NEVER;
}

const Peripheral stm32_usart = {
    .start = USART_SR, .size = 0x400, .reset = reset, .read = read, .write = write, .update = update};
