// A timer gives a semaphore that has a limit, and a task takes it.
import { spawn } from 'tickwork';
import { K_FOREVER, K_MSEC, K_NO_WAIT, K_SEM_DEFINE, K_TIMER_DEFINE, k_timer_start } from 'tickwork/zephyr';
import { k_sem_count_get, k_sem_give, k_sem_init, k_sem_reset, k_sem_take } from 'tickwork/zephyr';

const ready = K_SEM_DEFINE(1, 2);
const giver = K_TIMER_DEFINE(() => k_sem_give(ready), null);

console.log(`a bad limit gives ${k_sem_init({}, 0, 0)}`);
k_sem_give(ready);
k_sem_give(ready);
console.log(`count ${k_sem_count_get(ready)}, take ${k_sem_take(ready, K_NO_WAIT)}`);
k_sem_reset(ready);
console.log(`after a reset ${k_sem_take(ready, K_NO_WAIT)}`);

spawn(async () => {
  let result = await k_sem_take(ready, K_MSEC(20));
  console.log(`a time-out gives ${result}`);
  k_timer_start(giver, K_MSEC(50), K_NO_WAIT);
  result = await k_sem_take(ready, K_FOREVER);
  console.log(`the timer gives ${result}`);
  spawn(() => k_sem_reset(ready));
  result = await k_sem_take(ready, K_FOREVER);
  console.log(`a reset gives ${result}`);
  console.log('@done');
});
