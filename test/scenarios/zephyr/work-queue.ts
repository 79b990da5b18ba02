// A periodic timer hands its work to the work queue, where it may block.
import {
  K_MSEC,
  K_NO_WAIT,
  K_TIMER_DEFINE,
  K_WORK_DEFINE,
  k_msleep,
  k_timer_start,
  k_timer_stop,
  k_work_submit,
} from 'tickwork/zephyr';

let rounds = 0;

const upload = K_WORK_DEFINE(async () => {
  console.log(`upload ${rounds} begins`);
  await k_msleep(10);
  console.log(`upload ${rounds} ends`);
  if (rounds < 3) k_timer_start(pacer, K_MSEC(30), K_MSEC(30));
  else
    k_timer_start(
      K_TIMER_DEFINE(() => console.log('@done'), null),
      K_NO_WAIT,
      K_NO_WAIT,
    );
});

const pacer = K_TIMER_DEFINE(
  (timer) => {
    console.log(`expiry ${++rounds}: submitted ${k_work_submit(upload)}, and again ${k_work_submit(upload)}`);
    k_timer_stop(timer);
  },
  () => console.log('stopped'),
);

k_timer_start(pacer, K_MSEC(30), K_MSEC(30));
