// A stand-in for Nordic's Bluetooth stack, the S132 SoftDevice of version 3. It writes flash, sleeps and keeps the
// clock running. It has no radio, and takes none of the processor's time or stack, where a real one takes some of both.
#include <stdlib.h>
#include <string.h>

#include "../core/interrupts.h"
#include "../core/memory.h"
#include "../core/processor.h"
#include "nrf52.h"

enum {
  SD_SOFTDEVICE_ENABLE = 0x10,
  SD_SOFTDEVICE_DISABLE = 0x11,
  SD_SOFTDEVICE_IS_ENABLED = 0x12,
  SD_FLASH_PAGE_ERASE = 0x28,
  SD_FLASH_WRITE = 0x29,
  SD_RAND_APPLICATION_BYTES_AVAILABLE_GET = 0x2F,
  SD_RAND_APPLICATION_VECTOR_GET = 0x30,
  SD_POWER_RESET_REASON_GET = 0x33,
  SD_POWER_GPREGRET_GET = 0x3C,
  SD_APP_EVT_WAIT = 0x3E,
  SD_EVT_GET = 0x48,
  SD_TEMP_GET = 0x49,
  SD_BLE_EVT_GET = 0x61,
  SD_BLE_UUID_VS_ADD = 0x63,
  SD_BLE_UUID_ENCODE = 0x65,
  SD_BLE_GAP_ADDR_GET = 0x6D,
  SD_BLE_GAP_DEVICE_NAME_GET = 0x7D,
  SD_BLE_GATTS_SERVICE_ADD = 0xA0,
};

enum { SUCCESS = 0, ERROR_NOT_FOUND = 5, FLASH_OPERATION_SUCCESS = 2, FIRST_VENDOR_UUID = 2 };
enum { EVENT_LINE = 22, EVENT_PRIORITY = 6 << 5, CALL_CYCLES = 100, QUARTER_DEGREES = 25 * 4 };

static bool is_enabled;
static unsigned unread_events;
static uint16_t last_handle;
static Cycles flash_reports_at;

// Gives a result through the pointer in an argument.
static void give_bytes(unsigned argument, const void *bytes, uint32_t size) {
  memcpy(memory_at(call_argument(argument), size), bytes, size);
}

static void give_number(unsigned argument, uint32_t value, uint32_t size) { give_bytes(argument, &value, size); }

static void enable(void) {
  is_enabled = true;
  start_rtc0();
  set_interrupt_priority(EVENT_LINE, EVENT_PRIORITY);
}

// The processor stalls while flash is busy.
static void finish_flash_operation(Cycles duration) {
  now += duration;
  flash_reports_at = now + microseconds(16);
}

static void erase_page(uint32_t page) {
  memset(memory_at(page * FLASH_PAGE_SIZE, FLASH_PAGE_SIZE), ERASED, FLASH_PAGE_SIZE);
  finish_flash_operation(milliseconds(85));
}

static void write_flash(uint32_t destination, uint32_t source, uint32_t words) {
  uint8_t *to = memory_at(destination, 4 * words), *from = memory_at(source, 4 * words);
  for (uint32_t index = 0; index < 4 * words; index++) to[index] &= from[index];
  finish_flash_operation(words * microseconds(68));
}

static void give_random_bytes(uint32_t address, uint32_t count) {
  uint8_t *bytes = memory_at(address, count);
  for (uint32_t index = 0; index < count; index++) bytes[index] = rand();
}

static uint32_t give_event(void) {
  if (unread_events == 0) return ERROR_NOT_FOUND;
  unread_events--;
  give_number(0, FLASH_OPERATION_SUCCESS, 4);
  return SUCCESS;
}

static void give_uuid_length(void) {
  uint8_t kind = *(uint8_t *)memory_at(call_argument(0) + 2, 1);
  give_number(1, kind >= FIRST_VENDOR_UUID ? 16 : 2, 1);
}

static void give_device_name(void) {
  static const char name[] = "Espruino";
  if (call_argument(0)) give_bytes(0, name, strlen(name));
  give_number(1, strlen(name), 2);
}

// A call that is not listed succeeds, and does nothing.
static uint32_t serve(uint8_t number) {
  static const uint8_t bluetooth_address[] = {2, 1, 2, 3, 4, 5, 0xC6};
  switch (number) {
    case SD_SOFTDEVICE_ENABLE: enable(); break;
    case SD_SOFTDEVICE_DISABLE:
      is_enabled = false;
      stop_rtc0();
      break;
    case SD_SOFTDEVICE_IS_ENABLED: give_number(0, is_enabled, 1); break;
    case SD_FLASH_PAGE_ERASE: erase_page(call_argument(0)); break;
    case SD_FLASH_WRITE: write_flash(call_argument(0), call_argument(1), call_argument(2)); break;
    case SD_RAND_APPLICATION_BYTES_AVAILABLE_GET: give_number(0, 32, 1); break;
    case SD_RAND_APPLICATION_VECTOR_GET: give_random_bytes(call_argument(0), call_argument(1)); break;
    case SD_POWER_RESET_REASON_GET: give_number(0, 0, 4); break;
    case SD_POWER_GPREGRET_GET: give_number(1, 0, 4); break;
    case SD_APP_EVT_WAIT: wait_for_event(DEEPLY_ASLEEP); break;
    case SD_EVT_GET: return give_event();
    case SD_TEMP_GET: give_number(0, QUARTER_DEGREES, 4); break;
    case SD_BLE_EVT_GET: return ERROR_NOT_FOUND;
    case SD_BLE_UUID_VS_ADD: give_number(1, FIRST_VENDOR_UUID, 1); break;
    case SD_BLE_UUID_ENCODE: give_uuid_length(); break;
    case SD_BLE_GAP_ADDR_GET: give_bytes(0, bluetooth_address, sizeof bluetooth_address); break;
    case SD_BLE_GAP_DEVICE_NAME_GET: give_device_name(); break;
    case SD_BLE_GATTS_SERVICE_ADD: give_number(2, ++last_handle, 2); break;
  }
  return SUCCESS;
}

void call_softdevice(uint8_t number) {
  now += CALL_CYCLES;
  set_call_result(serve(number));
}

static Cycles update(void) {
  if (now < flash_reports_at) return flash_reports_at;
  unread_events++;
  pend_interrupt(EVENT_LINE);
  return flash_reports_at = NEVER;
}

static void reset(bool) {
  is_enabled = false;
  unread_events = last_handle = 0;
  flash_reports_at = NEVER;
}

const Peripheral nrf52_softdevice = {.reset = reset, .update = update};
