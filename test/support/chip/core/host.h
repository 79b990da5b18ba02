// What passes between the board and the test that drives it. main.c describes the lines.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Console input waits here until a UART or the USB controller takes it.
void queue_input(const uint8_t *bytes, size_t count);
bool has_input(void);
uint8_t take_input(void);

// Console output is gathered into lines. A run pauses after each, so that the test can answer at that very moment.
void send_output(uint8_t byte);
void flush_output(void);
extern bool has_printed_line;

void report_bytes(const char *kind, const uint8_t *bytes, size_t count);

// Ends the process, with the cause and the emulated time on standard error.
_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
