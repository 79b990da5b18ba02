// Timers deliver events to one task and to all, on a clock that the program feeds.
import { boot, isr, spawn } from 'tickwork';
import {
  BZ_ALL,
  BZ_ERR_INUSE,
  BZ_EventWait,
  BZ_TimerCancel,
  BZ_TimerStart,
  BZ_TimerTick,
  BZ_TimerUptime,
  type BZ_TIME,
} from 'tickwork/bz';
import { manualSource } from 'tickwork/hal';

const SAMPLE = 2;
const REDRAW = 4;
const SHUT_DOWN = 0x800000;

boot(manualSource());

function startTask(name: string): number {
  return spawn(async () => {
    for (let events = 0; !(events & SHUT_DOWN);) {
      events = await BZ_EventWait(SAMPLE | REDRAW | SHUT_DOWN);
      const { sec, usec } = BZ_TimerUptime();
      console.log(`${name} gets ${events} at ${sec} s ${usec} us`);
    }
  });
}

const sampling: BZ_TIME = {};
const sensor = startTask('sensor');
console.log(`start ${BZ_TimerStart(sampling, 300000, 600000, sensor, SAMPLE)}`);
console.log(`in use ${BZ_TimerStart(sampling, 1, 0, sensor, SAMPLE) === BZ_ERR_INUSE}`);
BZ_TimerStart({}, 500000, 0, startTask('display'), 0xff000000 | SHUT_DOWN | REDRAW);
BZ_TimerStart({}, 1200000, 0, BZ_ALL, SHUT_DOWN);

/** Each tick is a task of its own, so those that it wakes run before the next. */
function tick(left: number): void {
  if (left) {
    isr(() => BZ_TimerTick(300000));
    spawn(() => tick(left - 1));
  } else {
    console.log(`cancel ${BZ_TimerCancel(sampling)} ${BZ_TimerCancel(sampling)}`);
    console.log('@done');
  }
}
spawn(() => tick(4));
