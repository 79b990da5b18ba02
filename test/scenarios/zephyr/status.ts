// Reads status and remaining time, and never yields.
import {
  K_HOURS,
  K_MSEC,
  K_NO_WAIT,
  k_timer_init,
  k_timer_remaining_get,
  k_timer_start,
  k_timer_status_get,
  k_timer_stop,
  k_uptime_get,
  type k_timer,
} from 'tickwork/zephyr';

const timer: k_timer = {};
let expiries = 0;
k_timer_init(timer, () => expiries++, null);

function state(): string {
  if (k_timer_status_get(timer) > 0) return 'expired';
  return k_timer_remaining_get(timer) === 0 ? 'stopped' : 'running';
}

k_timer_start(timer, K_HOURS(48), K_NO_WAIT);
console.log(`${state()}, ${Math.ceil(k_timer_remaining_get(timer) / 60000)} minutes left`);
k_timer_stop(timer);
console.log(state());

let begun = k_uptime_get();
k_timer_start(timer, K_MSEC(40), K_NO_WAIT);
while (k_timer_remaining_get(timer) > 0);
console.log(`${state()}, early ${k_uptime_get() - begun < 40}, then ${state()}`);

begun = k_uptime_get();
let counted = (expiries = 0);
k_timer_start(timer, K_MSEC(40), K_MSEC(20));
while (counted < 4) counted += k_timer_status_get(timer);
k_timer_stop(timer);
counted += k_timer_status_get(timer);
console.log(`every expiry counted ${counted === expiries}, early ${k_uptime_get() - begun < 100}`);
console.log('@done');
