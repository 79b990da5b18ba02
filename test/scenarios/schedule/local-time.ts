// A pump through an unset clock, a change of zone, both ends of summer time, steps of the clock and a fresh start.
import { boot, isr, minutes } from 'tickwork';
import { manualSource } from 'tickwork/hal';
import { isClockSet, schedule, type Schedule } from 'tickwork/schedule';

const source = manualSource();
boot(source);

function startPump(): Schedule {
  const options = { name: 'pump', persist: true, catchUp: minutes(10) };
  return schedule('30 2 * * *', (due) => console.log('pump', due.toISOString()), options);
}

function showNext(label: string, job: Schedule): void {
  const next = job.next();
  console.log(label, isClockSet(), next ? next.toISOString() : 'none');
}

function minuteFrom(time: string): void {
  setTime(Date.parse(time) / 1000);
  isr(() => source.tick!(minutes(1)));
}

setTime(1000);
const pump = startPump();
showNext('unset', pump);
minuteFrom('2027-03-27T12:00:00Z');
showNext('set', pump);
E.setTimeZone(-3);
showNext('zone', pump);
E.setDST(60, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);
showNext('gap', pump);
minuteFrom('2027-03-28T00:59:30Z');
minuteFrom('2027-10-31T00:35:00Z');
showNext('repeat', pump);
minuteFrom('2027-10-31T00:29:30Z');
showNext('back', pump);

const leapDay = schedule('0 12 29 feb *', () => {});
showNext('leap day', leapDay);
try {
  schedule('0 25 * * *', () => {});
} catch (error) {
  console.log((error as Error).message);
}

pump.cancel();
showNext('restart', startPump());
console.log('@done');
