/* The tick source: the board's clock directly, or any other `Hal` through its JavaScript functions. */
#include "kernel.h"

/* Brings `now` up to date. */
SHARED void read_clock(bool polling) {
  if (kernel->hooks[NOW]) {
    JsVar *time = call(NOW, polling ? ESPRUINO->from_bool(true) : 0, 0);
    if (time) kernel->now = to_time(double_of(time));
    else kernel->failed = true;
  } else {
    read_board();
    kernel->now = kernel->board.now;
  }
}

/* The clock must have been read. */
SINGLE void set_alarm(Time time) {
  kernel->alarm = time;
  if (kernel->hooks[NOW]) {
    kernel->masked++;
    run(SET_ALARM, number(time), 0);
    kernel->masked--;
    check_unwinding();
  } else {
    kernel->board.alarm = time;
    set_timeout();
  }
}

ENTRY Double now(JsVar *connect, bool polling) {
  ENTER(connect, 0);
  read_clock(polling);
  return to_double(kernel->now);
}

ENTRY Double uptime(JsVar *connect) {
  ENTER(connect, 0);
  read_clock(true);
  return to_double(WHOLE(kernel->now));
}
