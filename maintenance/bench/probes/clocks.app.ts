/** Probes of the pin source, of calibration and of slack, each with what the built-in timers would do. */
import { boot, every, hz, ms, uptime } from 'tickwork';
import { discipline, getTrim, pinSource, ticklessSource } from 'tickwork/hal';
import { answer } from './harness.app.ts';

const WAVE = D2;
/** While this is high, the host holds the wave still, so that the count is known at the moment of a read. */
const HOLD = D3;

function block(seconds: number): void {
  for (const end = getTime() + seconds; getTime() < end;);
}

function uptimeAtRest(): number {
  HOLD.set();
  uptime();
  const time = uptime();
  HOLD.reset();
  return time;
}

let wakeUps = 0;
let expiries = 0;
let worstError = 0;

global.probe = {
  pinSource(rate: number): void {
    boot(pinSource({ pin: WAVE, hz: rate }));
    block(0.2);
    const before = uptimeAtRest();
    block(1);
    answer(uptimeAtRest() - before);
    boot(ticklessSource());
  },
  watch(): void {
    let edges = 0;
    const watch = setWatch(() => edges++, WAVE, { repeat: true, edge: 'rising' });
    HOLD.set();
    HOLD.reset();
    block(1);
    HOLD.set();
    setTimeout(() => {
      clearWatch(watch);
      answer(edges);
    }, 500);
  },
  discipline(rate: number): void {
    discipline({ pin: WAVE, hz: rate });
    answer(0);
  },
  trim: () => answer(getTrim()),
  slack(periods: number[], fraction: number): void {
    const source = ticklessSource();
    const counting = (onAlarm: () => void) => (): void => {
      wakeUps++;
      onAlarm();
    };
    boot({ ...source, start: (onAlarm, onWallClock) => source.start(counting(onAlarm), onWallClock) });
    wakeUps = expiries = 0;
    for (const period of periods) every(ms(period), () => void expiries++, { slack: ms(period * fraction) });
    answer(0);
  },
  deadlines(rate: number): void {
    const source = ticklessSource();
    let first = 0;
    // Each alarm is the timer's next deadline.
    const setAlarm = (time: number): void => {
      first ||= time;
      worstError = Math.max(worstError, Math.abs(time - first - (expiries * 1e6) / rate));
      source.setAlarm(time);
    };
    boot({ ...source, setAlarm });
    expiries = 0;
    every(hz(rate), () => void expiries++);
    answer(0);
  },
  worstError: () => answer(worstError),
  wakeUps: () => answer({ wakeUps, expiries }),
};
