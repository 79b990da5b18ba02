/*
 * For the image of a tick source. It shares no state with the kernel, and holds no lock between calls, so it is garbage
 * as soon as its source is. It has its own copy of what it needs from time.c.
 */
#pragma once
#include "kernel.h"

#undef SHARED
#define SHARED SINGLE

/* An image's state begins with the pointer to Espruino's exports. */
#define STATE __attribute__((section(".state"), used, externally_visible))

/*
 * Calls one of the functions in `self`, and gives its result as a number, which is NaN if JavaScript is unwinding.
 * `self.image` is locked meanwhile, so that the code to come back to has not been moved.
 */
static SINGLE __attribute__((unused)) Double ask(const Exports *espruino, JsVar *self, const char *name, JsVar *value) {
  JsVar *image = espruino->field(self, "image", false), *function = espruino->field(self, name, false);
  JsVar *result = espruino->call(function, 0, 0, false, !!value, &value);
  Double number = espruino->to_double(result);
  espruino->unlock(result);
  espruino->unlock(function);
  espruino->unlock(image);
  return number;
}
