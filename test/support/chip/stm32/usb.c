// The USB controller, together with a computer that sets the device up, opens its serial port and moves the console's
// bytes.
#include <string.h>

#include "../core/bus.h"
#include "../core/host.h"
#include "../core/interrupts.h"
#include "stm32.h"

enum {
  OTG = 0x50000000,
  GAHBCFG = OTG + 0x008,
  GRSTCTL = OTG + 0x010,
  GINTSTS = OTG + 0x014,
  GINTMSK = OTG + 0x018,
  GRXSTSP = OTG + 0x020,
  DSTS = OTG + 0x808,
  DIEPMSK = OTG + 0x810,
  DOEPMSK = OTG + 0x814,
  DAINT = OTG + 0x818,
  DAINTMSK = OTG + 0x81C,
  DIEPEMPMSK = OTG + 0x834,
  // "In" is towards the computer.
  IN_ENDPOINTS = OTG + 0x900,
  OUT_ENDPOINTS = OTG + 0xB00,
  FIFOS = OTG + 0x1000,
};

// An endpoint's registers.
enum { CONTROL = 0x00, INTERRUPTS = 0x08, TRANSFER_SIZE = 0x10, FIFO_SPACE = 0x18, ENDPOINT_SPACING = 0x20 };
enum { ENDPOINT_COUNT = 4, FIFO_SPACING = 0x1000, FIFO_WORDS = 128, PACKET_BYTES = 64, USB_LINE = 67 };

#define AHB_IDLE BIT(31)
#define ENDPOINT_ENABLED BIT(31)
enum { INTERRUPTS_ON = BIT(0), FULL_SPEED = 6, BULK = 2 };
enum {
  START_OF_FRAME = BIT(3),
  RECEIVED = BIT(4),
  BUS_RESET = BIT(12),
  ENUMERATED = BIT(13),
  IN_EVENT = BIT(18),
  OUT_EVENT = BIT(19)
};
enum { TRANSFER_DONE = BIT(0), SETUP_DONE = BIT(3), FIFO_EMPTY = BIT(7) };

typedef enum { OUT_DATA = 2, OUT_END = 3, SETUP_END = 4, SETUP_DATA = 6 } PacketKind;

typedef struct {
  unsigned endpoint;
  PacketKind kind;
  unsigned length;
  uint32_t words[PACKET_BYTES / 4];
} Packet;

typedef struct {
  uint8_t bytes[FIFO_WORDS * 4];
  unsigned length, expected;
  Cycles ends_at;
} InTransfer;

// The computer sends one packet at a time, and its end marker after it.
static Packet packet;
static unsigned unread_statuses, words_read;
static InTransfer transfers[ENDPOINT_COUNT];
static unsigned host_step;
static Cycles host_acts_at;
bool is_usb_plugged_in;

static uint32_t *in_register(unsigned endpoint, uint32_t offset) {
  return register_at(IN_ENDPOINTS + endpoint * ENDPOINT_SPACING + offset);
}

static uint32_t *out_register(unsigned endpoint, uint32_t offset) {
  return register_at(OUT_ENDPOINTS + endpoint * ENDPOINT_SPACING + offset);
}

static bool is_bulk(uint32_t control) { return field(control, 18, 2) == BULK; }

static uint32_t in_interrupts(unsigned endpoint) {
  bool wants_bytes = transfers[endpoint].length < transfers[endpoint].expected;
  return *in_register(endpoint, INTERRUPTS) | (wants_bytes ? FIFO_EMPTY : 0);
}

static uint32_t endpoints_with_events(void) {
  uint32_t endpoints = 0;
  for (unsigned endpoint = 0; endpoint < ENDPOINT_COUNT; endpoint++) {
    uint32_t in_mask = REGISTER(DIEPMSK) | (REGISTER(DIEPEMPMSK) & BIT(endpoint) ? FIFO_EMPTY : 0);
    if (in_interrupts(endpoint) & in_mask) endpoints |= BIT(endpoint);
    if (*out_register(endpoint, INTERRUPTS) & REGISTER(DOEPMSK)) endpoints |= BIT(16 + endpoint);
  }
  return endpoints;
}

static uint32_t core_interrupts(void) {
  uint32_t endpoints = endpoints_with_events() & REGISTER(DAINTMSK);
  return REGISTER(GINTSTS) | (unread_statuses ? RECEIVED : 0) | (field(endpoints, 0, 16) ? IN_EVENT : 0) |
         (field(endpoints, 16, 16) ? OUT_EVENT : 0);
}

static void send_packet(unsigned endpoint, PacketKind kind, const uint8_t *bytes, unsigned length) {
  packet = (Packet){.endpoint = endpoint, .kind = kind, .length = length};
  memcpy(packet.words, bytes, length);
  unread_statuses = 2;
  words_read = 0;
}

static uint32_t pop_status(void) {
  if (unread_statuses == 0) return 0;
  request_update();
  if (--unread_statuses > 0) return packet.endpoint | packet.length << 4 | packet.kind << 17;
  bool is_setup = packet.kind == SETUP_DATA;
  *out_register(packet.endpoint, INTERRUPTS) |= is_setup ? SETUP_DONE : TRANSFER_DONE;
  return packet.endpoint | (is_setup ? SETUP_END : OUT_END) << 17;
}

static void offer_input(unsigned endpoint) {
  uint32_t *control = out_register(endpoint, CONTROL);
  if (!is_bulk(*control) || !(*control & ENDPOINT_ENABLED) || unread_statuses || !has_input()) return;
  uint8_t bytes[PACKET_BYTES];
  unsigned length = 0;
  while (length < earlier(PACKET_BYTES, field(*control, 0, 11)) && has_input()) bytes[length++] = take_input();
  send_packet(endpoint, OUT_DATA, bytes, length);
  *control &= ~ENDPOINT_ENABLED;
}

static void act_as_host(void) {
  enum { RESET_STEP, SPEED_STEP, FIRST_REQUEST_STEP, REQUEST_COUNT = 3 };
  // Set the address, choose the configuration, and raise DTR and RTS.
  static const uint8_t requests[REQUEST_COUNT][8] = {{0x00, 0x05, 1}, {0x00, 0x09, 1}, {0x21, 0x22, 3}};
  if (host_step == FIRST_REQUEST_STEP + REQUEST_COUNT) {
    REGISTER(GINTSTS) |= START_OF_FRAME;
    for (unsigned endpoint = 1; endpoint < ENDPOINT_COUNT; endpoint++) offer_input(endpoint);
    host_acts_at = now + milliseconds(1);
    return;
  }
  if (host_step == RESET_STEP) {
    REGISTER(GINTSTS) |= BUS_RESET;
  } else if (host_step == SPEED_STEP) {
    REGISTER(GINTSTS) |= ENUMERATED;
    REGISTER(DSTS) = FULL_SPEED;
  } else {
    send_packet(0, SETUP_DATA, requests[host_step - FIRST_REQUEST_STEP], sizeof *requests);
  }
  host_step++;
  host_acts_at = now + milliseconds(20);
}

static void send_when_filled(InTransfer *transfer) {
  if (transfer->length == transfer->expected) transfer->ends_at = now + microseconds(60);
}

static void begin_transfer(unsigned endpoint) {
  InTransfer *transfer = &transfers[endpoint];
  transfer->length = 0;
  transfer->expected = earlier(field(*in_register(endpoint, TRANSFER_SIZE), 0, 19), sizeof transfer->bytes);
  send_when_filled(transfer);
}

static void fill_transfer(InTransfer *transfer, uint32_t word) {
  if (transfer->length == transfer->expected) return;
  for (unsigned index = 0; index < 4 && transfer->length < transfer->expected; index++) {
    transfer->bytes[transfer->length++] = field(word, 8 * index, 8);
  }
  send_when_filled(transfer);
}

static void end_transfer(unsigned endpoint) {
  InTransfer *transfer = &transfers[endpoint];
  if (is_bulk(*in_register(endpoint, CONTROL))) {
    for (unsigned index = 0; index < transfer->length; index++) send_output(transfer->bytes[index]);
  }
  *transfer = (InTransfer){.ends_at = NEVER};
  *in_register(endpoint, CONTROL) &= ~ENDPOINT_ENABLED;
  *in_register(endpoint, INTERRUPTS) |= TRANSFER_DONE;
}

static bool is_endpoint_register(uint32_t address, uint32_t endpoints, uint32_t offset) {
  return address - endpoints < ENDPOINT_COUNT * ENDPOINT_SPACING && address % ENDPOINT_SPACING == offset;
}

static unsigned endpoint_of(uint32_t address) { return address / ENDPOINT_SPACING % ENDPOINT_COUNT; }

static uint32_t read(uint32_t address) {
  if (address == GRSTCTL) return AHB_IDLE;
  if (address == GINTSTS) return core_interrupts();
  if (address == GRXSTSP) return pop_status();
  if (address == DAINT) return endpoints_with_events();
  if (address >= FIFOS) return packet.words[words_read++ % (PACKET_BYTES / 4)];
  if (is_endpoint_register(address, IN_ENDPOINTS, INTERRUPTS)) return in_interrupts(endpoint_of(address));
  if (is_endpoint_register(address, IN_ENDPOINTS, FIFO_SPACE)) return FIFO_WORDS;
  return REGISTER(address);
}

static void write(Write write) {
  bool clears_flags = write.address == GINTSTS || is_endpoint_register(write.address, IN_ENDPOINTS, INTERRUPTS) ||
                      is_endpoint_register(write.address, OUT_ENDPOINTS, INTERRUPTS);
  if (clears_flags) {
    REGISTER(write.address) = write.before & ~write.ones;
  } else if (write.address >= FIFOS) {
    fill_transfer(&transfers[(write.address - FIFOS) / FIFO_SPACING % ENDPOINT_COUNT], write.after);
  } else if (is_endpoint_register(write.address, IN_ENDPOINTS, CONTROL) && turns_on(write, ENDPOINT_ENABLED)) {
    begin_transfer(endpoint_of(write.address));
  }
}

static Cycles update(void) {
  if (!is_usb_plugged_in) return NEVER;
  if (!(REGISTER(GAHBCFG) & INTERRUPTS_ON)) {
    // A computer gives a new device this long to settle.
    host_acts_at = now + milliseconds(100);
    return NEVER;
  }
  if (now >= host_acts_at) act_as_host();
  Cycles next = host_acts_at;
  for (unsigned endpoint = 0; endpoint < ENDPOINT_COUNT; endpoint++) {
    if (now >= transfers[endpoint].ends_at) end_transfer(endpoint);
    next = earlier(next, transfers[endpoint].ends_at);
  }
  set_interrupt_line(USB_LINE, core_interrupts() & REGISTER(GINTMSK));
  return next;
}

static void reset(bool) {
  host_step = unread_statuses = 0;
  for (unsigned endpoint = 0; endpoint < ENDPOINT_COUNT; endpoint++)
    transfers[endpoint] = (InTransfer){.ends_at = NEVER};
}

const Peripheral stm32_usb = {
    .start = OTG, .size = FAST_PERIPHERALS_SIZE, .reset = reset, .read = read, .write = write, .update = update};
