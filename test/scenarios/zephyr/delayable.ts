// Delayable work is scheduled, cancelled and brought forward, and cancels itself while it runs.
import { K_HOURS, K_MSEC, K_WORK_DELAYABLE_DEFINE, k_work_cancel_delayable } from 'tickwork/zephyr';
import { k_work_delayable_from_work, k_work_init_delayable, k_work_reschedule, k_work_schedule } from 'tickwork/zephyr';

const never = {};
k_work_init_delayable(never, () => console.log('cancelled work ran'));

const save = K_WORK_DELAYABLE_DEFINE((work) => {
  const flags = k_work_cancel_delayable(k_work_delayable_from_work(work));
  console.log(`saving: a cancel gives ${flags}`);
  console.log('@done');
});

const results = [];
results[0] = k_work_schedule(never, K_HOURS(1));
results[1] = k_work_cancel_delayable(never);
results[2] = k_work_schedule(save, K_HOURS(1));
results[3] = k_work_schedule(save, K_MSEC(1));
results[4] = k_work_reschedule(save, K_MSEC(50));
console.log(`results ${results}`);
