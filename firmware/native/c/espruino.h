/* All that the kernel knows of Espruino: the functions that it exports, and how it calls machine code. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

/* A value of the interpreter's. A null pointer is `undefined`. Whoever is given a lock on one must unlock it. */
typedef struct JsVar JsVar;

/* The bits of a double. It travels in core registers on every ARM board, and a flat string is aligned to four bytes. */
typedef uint64_t Double __attribute__((aligned(4)));

#define SIGN (1ull << 63)

/* The table at `process.env.EXPTR`. */
typedef struct {
  JsVar *(*lock)(JsVar *value);
  void (*unlock)(JsVar *value);
  JsVar *(*value_of)(JsVar *name);
  JsVar *(*operate)(JsVar *left, JsVar *right, int operation);
  void *with_flags;
  JsVar *(*from_double)(Double number);
  JsVar *(*from_int)(int number);
  JsVar *(*from_string)(const char *text);
  JsVar *(*from_bool)(bool truth);
  Double (*to_double)(JsVar *value);
  int (*to_int)(JsVar *value);
  bool (*to_bool)(JsVar *value);
  void (*assign)(JsVar *name, JsVar *value);
  JsVar *(*call)(JsVar *function, JsVar *name, JsVar *self, bool parsing, int count, JsVar **arguments);
  JsVar *(*variable)(const char *name);
  JsVar *(*field)(JsVar *object, const char *name, bool as_name);
  JsVar *(*element)(JsVar *object, JsVar *key, bool as_name);
} Exports;

/* The token for `===`. Tokens are written to Storage in minified code, so they keep their numbers. */
#define STRICTLY_EQUAL 139

/* A routine that JavaScript calls. `npm run native` derives its signature from its declaration, which takes one line.
 */
#define ENTRY __attribute__((used, externally_visible))
/* A function of the core image that the other images may call too. */
#define SHARED __attribute__((used, externally_visible, noinline))
/* One copy is smaller than the several that the compiler would make. */
#define SINGLE __attribute__((noinline))
