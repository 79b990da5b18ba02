/*
 * The engine for ARMv6-M: its state, and the functions that its files share. ../../kernel/engine/contract.ts says
 * what each routine does, and the TypeScript beside that is the reference.
 */
#pragma once
#include "espruino.h"

/* time.c */

/* Microseconds in fixed point, with 53 whole bits and 11 of fraction. */
typedef uint64_t Time __attribute__((aligned(4)));

/* A time with 32 more bits of fraction. That holds every bit of a period of 512 us or more, so sums are exact. */
typedef struct {
  Time time;
  uint32_t rest;
} Exact;

#define FRACTION_BITS 11
#define MICROS(count) ((Time)(count) << FRACTION_BITS)
#define WHOLE(time) ((time) & ~(MICROS(1) - 1))
#define NEVER MICROS(9000000000000000)
#define ROUND_UP (MICROS(63) / 64)

void decode(Double number, Exact *exact);
Time to_time(Double number);
Double to_double(Time time);
void add_exact(Exact *sum, const Exact *other);
uint64_t multiply(uint64_t number, uint16_t factor);
int32_t micros_in(Time difference);

/* The state */

/* The low two bits are zero for a timer that expires once. */
enum Mode { ONCE, BURST, SKIP, DELAY, TURN = 4, RELAY = 8 };
#define IS_PERIODIC(mode) ((mode)&3)

enum Standing { FRESH, ON_TIME, BEHIND, LOSING };

typedef struct {
  uint8_t mode;
  uint8_t standing;
  bool labelled;
  uint8_t row;       /* of the counters, from 1. Zero until it is first counted. */
  uint16_t position; /* of this timer in the heap */
  uint16_t entry;    /* no part of this timer: the slot of the timer at this position in the heap */
  /* Locked names that hold a value each. The collector keeps the value, and defragmentation may move it. */
  JsVar *callback;
  JsVar *label;
  uint32_t serial;
  uint32_t order;
  uint32_t slack;
  Exact due; /* plus ROUND_UP, so that its whole part is the deadline */
  Double span;
  Time mark; /* while FRESH, when it was started. While BEHIND or LOSING, when it was last served or sent back. */
} Timer;

#define PAGE_TIMERS 8

/* Pages never move, and form a tree, so that growth copies nothing and needs no large piece of RAM. */
typedef struct Page {
  struct Page *children[2];
  JsVar *string;
  Timer timers[PAGE_TIMERS];
} Page;

/* One call of a callback, or one turn of a task. */
typedef struct {
  uint8_t mode;
  bool failed;
  uint8_t *row;
  JsVar *label;
  Double handle;
  Time missed; /* a count, kept as a time is */
  Time due;
  Time start;
  Time end;
} Expiry;

/* The values that the kernel holds a lock on. The TypeScript files beside this folder say what most of them are. */
enum Hook {
  /* Asked for with `request`, by a bit for each. */
  ON_STEP,
  RUN_JOB,
  TAKE_TURN,
  /* The board's clock and alarm. */
  GET_TIME,
  SET_TIMEOUT,
  CLEAR_TIMEOUT,
  WAKE,
  RENEW,
  WAKE_GUARD,
  ON_ALARM,
  /* The source's functions, unless they are the board's. */
  NOW,
  SET_ALARM,
  DEFER,
  TICK,
  /* The pass. */
  DISPATCH,
  GUARD,
  CATCH,
  OUTCOME,
  RESCUER,
  RECOVER,
  OBSERVE,
  CHECKED_AFTER,
  CHECKED_EVERY,
  /* Tasks. */
  ENQUEUE,
  NORMAL_TURNS,
  URGENT_TURNS,
  MAIN_TASK,
  CHECKED_SLEEP,
  STEPS,
  MEND,
  PROMISE,
  CAPTURE,
  ARRAY,
  PUSH,
  SHIFT,
  /* Counters. */
  KEYS,
  INDEX_OF,
  ROW_FOR,
  TABLE,
  ADDRESS_OF,
  OBSERVER,
  /* Set by the machine code. */
  TIMEOUT,
  BACKSTOP,
  RESERVE,
  VICTIM,
  CURRENT_TASK,
  OPEN_TURN,
  RESOLVE,
  HOOK_COUNT
};

typedef struct Kernel Kernel;

/* Each image begins with this. */
typedef struct {
  const Exports *espruino;
  Kernel *kernel; /* null while the images are not locked, and may move */
} Header;

/* Small and busy fields come first, where a Thumb instruction reaches them in one step. */
struct Kernel {
  Header header;
  uint8_t masked;   /* depth of critical sections */
  uint8_t depth;    /* of interrupt context */
  bool pending;     /* an alarm has come, and its pass is yet to run */
  bool failed;      /* JavaScript is unwinding, so no call into it does anything */
  bool rescuing;    /* see `rescue` */
  bool waking;      /* the board's timeout is running, and will set the next one as it ends */
  uint8_t requests; /* hooks that wait for a wake-up of their own */
  bool exposed;     /* no JavaScript is below the pass on the stack, so a callback needs no guard */
  bool starved;     /* there was not even the RAM to report the last break */
  bool turning;     /* a task's turn, or the end of one, has been asked for */
  uint8_t yields;   /* how often a timer that is losing ground will still give way to tasks */
  Page *pages;
  uint32_t count;
  uint32_t capacity;
  uint32_t limit;
  uint32_t serial;
  uint32_t order;
  Expiry *expiry; /* the one that is being served */
  int32_t slice;  /* microseconds that timers which are losing ground have used since one was last sent back */
  Time now;
  Time alarm;
  struct {
    Time now;
    Time origin;
    Time alarm;
    Time timeout;    /* when the timeout should come */
    Time backstop;   /* and when the backstop should */
    int32_t longest; /* timeout, in microseconds */
  } board;
  JsVar *hooks[HOOK_COUNT];
  uint32_t urgent_turns;
  Time turn_due;
  Time turn_start;
  void *table;
};

/* Machine code in a flat string has no fixed address, and so no static data. A register points to the state. */
register Kernel *kernel __asm__("r7");

#define ESPRUINO (kernel->header.espruino)

/* entry.c */

extern Kernel image_start __attribute__((visibility("hidden")));

void leave(Kernel **outer);
void rescue(void);

#define KEEP_REGISTER Kernel *outer __attribute__((cleanup(leave))) = kernel

/* Begins a routine of the core image that needs no hook while there is no timer. */
#define ENTER_CORE \
  KEEP_REGISTER;   \
  kernel = &image_start

/* Begins any other routine. `connect` is its `this`: the function that locks the images and sets the hooks. */
#define ENTER(connect, otherwise)       \
  Kernel *found = find_kernel(connect); \
  if (!found) return otherwise;         \
  KEEP_REGISTER;                        \
  kernel = found

static SINGLE __attribute__((unused)) Kernel *find_kernel(JsVar *connect) {
  Header *header = &image_start.header;
  if (!header->kernel) header->espruino->unlock(header->espruino->call(connect, 0, 0, false, 0, 0));
  return header->kernel;
}

/* values.c */

JsVar *lock(JsVar *value);
void unlock(JsVar *value);
JsVar *number(Time time);
bool truth_of(JsVar *value);
Double double_of(JsVar *value);
bool has_field(JsVar *object, const char *name);
JsVar *invoke(JsVar *function, JsVar *first, JsVar *second);
JsVar *call(enum Hook hook, JsVar *first, JsVar *second);
bool run(enum Hook hook, JsVar *first, JsVar *second);
JsVar *take(enum Hook hook);
void keep(enum Hook hook, JsVar *value);
void check_unwinding(void);
bool has_room(void);
void blame(JsVar *label);

/* heap.c */

Timer *timer_in(uint32_t slot);
Timer *timer_at(uint32_t position);
Time rank_of(const Timer *timer);
void settle(Timer *timer);
void requeue(Timer *timer);
void unlink(Timer *timer);
Time next_wake(void);

/* board.c */

void read_board(void);
void set_timeout(void);
void request(enum Hook hook);

/* source.c */

void read_clock(bool polling);
void set_alarm(Time time);

/* timers.c */

Double handle_of(const Timer *timer);
Timer *find(Double handle);
JsVar *label_of(const Timer *timer);
bool is_delay(JsVar *delay);
Timer *insert(JsVar *callback, JsVar *label, enum Mode mode);
void arm_from_now(Timer *timer);
void release(Timer *timer);

/* pass.c */

void pass(void);
void conclude(Expiry *expiry);
void observe(Expiry *expiry);
