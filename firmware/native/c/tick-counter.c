/* An image of its own: the manual source's uptime and alarm. hal/tick-counter.ts is the reference. */
#include "standalone.h"

struct {
  const Exports *espruino;
  Time uptime;
  Time alarm;
} state STATE;

ENTRY void reset(void) {
  state.uptime = 0;
  state.alarm = NEVER;
}

ENTRY Double now(void) { return to_double(state.uptime); }

ENTRY void setAlarm(JsVar *self, Double time) {
  state.alarm = to_time(time);
  if (state.alarm <= state.uptime) ask(state.espruino, self, "onPassed", 0);
}

ENTRY void tick(JsVar *self, Double elapsed) {
  state.uptime += to_time(elapsed);
  if (state.alarm <= state.uptime) ask(state.espruino, self, "onDue", 0);
}
