// A routine blocks the Timer Server. Those behind it wait, and one of them is withdrawn.
import { isr, spawn } from 'tickwork';
import {
  RTEMS_DEFAULT_ATTRIBUTES,
  RTEMS_MINIMUM_STACK_SIZE,
  RTEMS_TIMER_SERVER_DEFAULT_PRIORITY,
  rtems_clock_set,
  rtems_status_text,
  rtems_task_wake_after,
  rtems_timer_cancel,
  rtems_timer_create,
  rtems_timer_fire_after,
  rtems_timer_initiate_server,
  rtems_timer_server_fire_after,
  rtems_timer_server_fire_when,
  type Out,
  type rtems_id,
} from 'tickwork/rtems';

const [slow, withdrawn, behind, plain] = [1, 2, 3, 4].map((name) => {
  const id: Out<rtems_id> = {};
  rtems_timer_create(name, id);
  return id.value!;
});
const say = (_id: rtems_id, text: string): void => console.log(text);

async function block(): Promise<void> {
  console.log('slow routine begins');
  rtems_timer_fire_after(plain, 10, () => console.log(`plain routine cancels: ${rtems_timer_cancel(withdrawn)}`), null);
  await rtems_task_wake_after(30);
  console.log('slow routine ends');
  spawn(() => {
    console.log('application task');
    const noon = { year: 2030, month: 1, day: 1, hour: 12, minute: 0, second: 0, ticks: 0 };
    rtems_clock_set({ ...noon, hour: 11 });
    rtems_timer_server_fire_when(slow, noon, say, '@done');
    rtems_clock_set({ ...noon, hour: 11, minute: 59, second: 59, ticks: 900 });
    console.log('a tenth of a second to noon');
  });
}

console.log(rtems_status_text(rtems_timer_server_fire_after(slow, 1, say, 'no server')));
rtems_timer_initiate_server(RTEMS_TIMER_SERVER_DEFAULT_PRIORITY, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_ATTRIBUTES);
isr(() => {
  rtems_timer_server_fire_after(slow, 1, block, null);
  rtems_timer_server_fire_after(withdrawn, 1, say, 'withdrawn routine');
  rtems_timer_server_fire_after(behind, 1, say, 'routine behind it');
});
