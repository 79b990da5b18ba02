// One task spins, and then wakes another twice.
import { spawn } from 'tickwork';
import { K_FOREVER, k_busy_wait, k_current_get, k_msleep, k_sleep, k_uptime_delta, k_wakeup } from 'tickwork/zephyr';

let sleeper = 0;

spawn(async () => {
  sleeper = k_current_get();
  let left = await k_msleep(60_000);
  console.log(`woken early: ${left > 50_000 && left <= 59_970}`);
  left = await k_sleep(K_FOREVER);
  console.log(`woken from K_FOREVER: ${left}`);
  console.log('@done');
});

spawn(async () => {
  const reference = {};
  k_uptime_delta(reference);
  k_busy_wait(30_000);
  console.log(`spun for long enough: ${k_uptime_delta(reference) >= 30}`);
  k_wakeup(sleeper);
  await k_msleep(-1);
  k_wakeup(sleeper);
});
