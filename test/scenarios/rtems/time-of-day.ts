// Ticks at 60 Hz into a leap day, and then steps the clock over a timer.
import { boot, spawn } from 'tickwork';
import { manualSource } from 'tickwork/hal';
import {
  RTEMS_DEFAULT_ATTRIBUTES,
  RTEMS_MINIMUM_STACK_SIZE,
  rtems_clock_get_tod,
  rtems_clock_set,
  rtems_clock_tick,
  rtems_status_text,
  rtems_timer_create,
  rtems_timer_fire_after,
  rtems_timer_fire_when,
  rtems_timer_initiate_server,
  rtems_timer_reset,
  rtems_timer_server_fire_when,
  type Out,
  type rtems_id,
  type rtems_time_of_day,
} from 'tickwork/rtems';

boot(manualSource(), { tickHz: 60 });

function create(): rtems_id {
  const id: Out<rtems_id> = {};
  rtems_timer_create(1, id);
  return id.value!;
}

function showClock(_id: rtems_id, label: string): void {
  const out: Out<rtems_time_of_day> = {};
  rtems_clock_get_tod(out);
  const { year, month, day, hour, minute, second, ticks } = out.value!;
  console.log(`${label}: ${[year, month, day, hour, minute, second, ticks].join(' ')}`);
}

const leapDay = { year: 2028, month: 2, day: 29, hour: 0, minute: 0, second: 0, ticks: 0 };
const alarm = create();
console.log(rtems_status_text(rtems_timer_fire_when(alarm, leapDay, showClock, 'unset')));

rtems_clock_tick();
rtems_clock_set({ year: 2028, month: 2, day: 28, hour: 23, minute: 59, second: 59, ticks: 55 });
showClock(alarm, 'set');
console.log(rtems_status_text(rtems_timer_fire_when(alarm, { ...leapDay, year: 2029 }, showClock, 'no such day')));

rtems_timer_initiate_server(1, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_ATTRIBUTES);
rtems_timer_server_fire_when(create(), leapDay, showClock, 'server');
rtems_timer_fire_when(alarm, leapDay, showClock, 'time of day');
rtems_timer_fire_after(create(), 5, showClock, 'interval');
console.log(rtems_status_text(rtems_timer_reset(alarm)));
for (let tick = 0; tick < 5; tick++) rtems_clock_tick();

spawn(() => {
  rtems_timer_fire_when(alarm, { ...leapDay, year: 2040 }, showClock, 'stepped over');
  rtems_clock_set({ year: 2099, month: 9, day: 8, hour: 8, minute: 9, second: 8, ticks: 1 });
  console.log('after the step');
  console.log('@done');
});
