#include "host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"

static uint8_t input[1 << 20];
static size_t input_queued, input_taken;
static uint8_t output[256];
static size_t output_length;
bool has_printed_line;

void queue_input(const uint8_t *bytes, size_t count) {
  if (input_queued - input_taken + count > sizeof input) fail("too much console input is waiting");
  for (size_t index = 0; index < count; index++) input[input_queued++ % sizeof input] = bytes[index];
}

bool has_input(void) { return input_taken < input_queued; }

uint8_t take_input(void) { return input[input_taken++ % sizeof input]; }

void send_output(uint8_t byte) {
  output[output_length++] = byte;
  if (byte == '\n') has_printed_line = true;
  if (output_length == sizeof output) flush_output();
}

void flush_output(void) {
  if (output_length > 0) report_bytes("output", output, output_length);
  output_length = 0;
}

void report_bytes(const char *kind, const uint8_t *bytes, size_t count) {
  printf("%s ", kind);
  for (size_t index = 0; index < count; index++) printf("%02x", bytes[index]);
  printf("\n");
}

void fail(const char *format, ...) {
  flush_output();
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fprintf(stderr, ", at %.6f s\n", in_nanoseconds(now) / 1e9);
  exit(EXIT_FAILURE);
}
