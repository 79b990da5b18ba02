/** The model's workload on a board. Its clock is stepped by hand, so that the result does not depend on the board's speed. */
import { NEVER, ticklessSource } from 'tickwork/hal';
import { createKernelSubject } from '../model/kernel-subject.ts';
import { createRandom } from '../model/random.ts';
import { runInRounds } from '../model/rounds.ts';

let time = 0;
let alarm = NEVER;
let onAlarm;
let onWallClock;

const hal = Object.assign(ticklessSource(), {
  start(alarmHandler, wallClockHandler) {
    onAlarm = alarmHandler;
    onWallClock = wallClockHandler;
  },
  now: () => time,
  setAlarm: (next) => void (alarm = next),
  stepWallClock: (date) => onWallClock(date),
  stall: (duration) => void (time += duration),
  advance(duration) {
    const end = time + duration;
    while (alarm <= end) {
      time = Math.max(time, alarm);
      alarm = NEVER;
      onAlarm();
    }
    time = Math.max(time, end);
  },
});

const onRound = (checksum) => console.log(checksum, process.memory().usage);
runInRounds((onError) => createKernelSubject(hal, onError), createRandom(7), global.operations, onRound);
console.log('@done');
