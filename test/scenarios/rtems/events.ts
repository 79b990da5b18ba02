// A timer routine sends events to a task, which waits for all of them, for any, and in vain.
import { spawn } from 'tickwork';
import { RTEMS_EVENT_0, RTEMS_EVENT_31, RTEMS_EVENT_ANY, RTEMS_NO_WAIT, RTEMS_WAIT, type Out } from 'tickwork/rtems';
import { rtems_event_receive, rtems_event_send, rtems_task_self } from 'tickwork/rtems';
import { rtems_timer_create, rtems_timer_fire_after } from 'tickwork/rtems';

const BOTH = RTEMS_EVENT_0 | RTEMS_EVENT_31;
const timer: Out<number> = {};
const events: Out<number> = {};
rtems_timer_create(1, timer);

const task = spawn(async () => {
  rtems_event_send(rtems_task_self(), RTEMS_EVENT_0);
  let code = rtems_event_receive(BOTH, RTEMS_NO_WAIT, 0, events);
  console.log(`at once: ${code}, with ${events.value}`);
  rtems_timer_fire_after(timer.value!, 50, () => rtems_event_send(task, RTEMS_EVENT_31), null);
  code = await rtems_event_receive(BOTH, RTEMS_WAIT, 0, events);
  console.log(`all: ${code}, with ${events.value}`);
  code = await rtems_event_receive(BOTH, RTEMS_EVENT_ANY, 20, events);
  console.log(`any: ${code}`);
  console.log('@done');
});
