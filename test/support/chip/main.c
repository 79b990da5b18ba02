// Runs an unchanged Espruino image on a model of its chip, in step with a test.
//
//   chip stm32 | stm32-usb | nrf52 FIRMWARE.bin
//
// Each line of standard input is a command. Times are nanoseconds since the start, and bytes are hexadecimal.
//
//   run TIME              runs until then, or until the console has printed a line
//   type BYTES            queues console input
//   drive PIN LEVEL       holds a pin at 0 or 1
//   wave PIN HERTZ        drives a pin with a square wave, or with 0 ends it
//   read ADDRESS LENGTH   answers "memory BYTES"
//   write ADDRESS BYTES   changes flash or RAM
//   clear-stack ADDRESS   makes RAM look untouched from there up to the stack pointer
//   power-cycle
//
// What happened meanwhile follows on standard output, as "output BYTES" and "pin PIN LEVEL TIME". The last line of
// every answer is "done TIME TIME_ASLEEP TIME_DEEPLY_ASLEEP".
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/bus.h"
#include "core/host.h"
#include "core/memory.h"
#include "core/pins.h"
#include "core/processor.h"
#include "nrf52/nrf52.h"
#include "stm32/stm32.h"

static bool is(const char *text, const char *other) { return strcmp(text, other) == 0; }

static char *next_word(void) {
  char *word = strtok(NULL, " \n");
  if (!word) fail("a command lacks an argument");
  return word;
}

static uint64_t next_number(void) { return strtoull(next_word(), NULL, 10); }

// Decodes the next word where it stands.
static uint8_t *next_bytes(size_t *count) {
  char *word = next_word();
  *count = strlen(word) / 2;
  for (size_t index = 0; index < *count; index++) {
    char digits[] = {word[2 * index], word[2 * index + 1], '\0'};
    word[index] = strtoul(digits, NULL, 16);
  }
  return (uint8_t *)word;
}

static void obey(const char *command) {
  size_t count;
  if (is(command, "run")) {
    run_until(time_of_tick(next_number(), NANOSECONDS_PER_SECOND));
  } else if (is(command, "type")) {
    uint8_t *bytes = next_bytes(&count);
    queue_input(bytes, count);
    request_update();
  } else if (is(command, "drive")) {
    unsigned pin = next_number();
    drive_pin(pin, next_number());
  } else if (is(command, "wave")) {
    unsigned pin = next_number();
    start_square_wave(pin, strtod(next_word(), NULL));
  } else if (is(command, "read")) {
    uint32_t address = next_number();
    count = next_number();
    report_bytes("memory", memory_at(address, count), count);
  } else if (is(command, "write")) {
    uint32_t address = next_number();
    uint8_t *bytes = next_bytes(&count);
    memcpy(memory_at(address, count), bytes, count);
  } else if (is(command, "clear-stack")) {
    clear_free_stack(next_number());
  } else if (is(command, "power-cycle")) {
    power_up();
  } else {
    fail("unknown command %s", command);
  }
}

static void choose_chip(const char *name) {
  is_usb_plugged_in = is(name, "stm32-usb");
  chip = is(name, "nrf52") ? &nrf52832 : &stm32f401;
  cycles_per_second = chip->hertz;
  if (chip == &stm32f401 && !is_usb_plugged_in && !is(name, "stm32")) fail("unknown chip %s", name);
}

static void load_firmware(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open %s", path);
  memset(flash, ERASED, sizeof flash);
  size_t size = fread(flash + chip->firmware_start, 1, FLASH_SIZE - chip->firmware_start, file);
  uint32_t stack_top = word_at(chip->firmware_start);
  if (size == 0 || !feof(file) || stack_top - RAM_START > chip->ram_size) {
    fail("%s is not a raw image for this chip, without a bootloader", path);
  }
  fclose(file);
}

int main(int argument_count, char **arguments) {
  if (argument_count != 3) {
    fprintf(stderr, "Usage: chip stm32|stm32-usb|nrf52 FIRMWARE.bin\n");
    return EXIT_FAILURE;
  }
  choose_chip(arguments[1]);
  load_firmware(arguments[2]);
  create_processor();
  power_up();

  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) > 1) {
    obey(strtok(line, " \n"));
    flush_output();
    printf("done %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", in_nanoseconds(now), in_nanoseconds(time_asleep),
           in_nanoseconds(time_deeply_asleep));
    fflush(stdout);
  }
  return EXIT_SUCCESS;
}
