// A task is suspended before it starts, and then suspends itself.
import { spawn } from 'tickwork';
import { RTEMS_SELF, rtems_task_resume, rtems_task_suspend, rtems_task_wake_after } from 'tickwork/rtems';

const worker = spawn(async () => {
  console.log('worker starts');
  const code = await rtems_task_suspend(RTEMS_SELF);
  console.log(`worker resumed with ${code}`);
  console.log('@done');
});
const codes = [rtems_task_suspend(worker), rtems_task_suspend(worker)];
console.log(`suspended: ${codes}`);

spawn(async () => {
  for (let round = 1; round <= 2; round++) {
    await rtems_task_wake_after(30);
    const first = rtems_task_resume(worker);
    const second = rtems_task_resume(worker);
    console.log(`resume ${round}: ${first}, and again ${second}`);
  }
});
