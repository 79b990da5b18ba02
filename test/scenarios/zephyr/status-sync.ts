// Keeps two commands apart with a timer, and then has a wait cut short.
import { isr, spawn } from 'tickwork';
import {
  K_HOURS,
  K_MSEC,
  K_NO_WAIT,
  K_TIMER_DEFINE,
  k_msleep,
  k_timer_start,
  k_timer_status_sync,
  k_timer_stop,
  k_uptime_get,
} from 'tickwork/zephyr';

const gap = K_TIMER_DEFINE(null, () => console.log('stop function'));

spawn(async () => {
  const begun = k_uptime_get();
  console.log('first command');
  k_timer_start(gap, K_MSEC(80), K_NO_WAIT);
  await k_msleep(10);
  console.log('other work');
  const status = await k_timer_status_sync(gap);
  console.log(`second command: status ${status}, early ${k_uptime_get() - begun < 80}`);
  console.log(`a stopped timer gives ${await k_timer_status_sync(gap)}`);

  k_timer_start(gap, K_HOURS(1), K_NO_WAIT);
  spawn(async () => {
    k_timer_start(gap, K_HOURS(2), K_NO_WAIT);
    await k_msleep(10);
    console.log('still waiting after a restart');
    k_timer_stop(gap);
  });
  console.log(`a stop gives ${await k_timer_status_sync(gap)}`);

  try {
    isr(() => k_timer_status_sync(gap));
  } catch (error) {
    console.log((error as Error).message);
  }
  console.log('@done');
});
