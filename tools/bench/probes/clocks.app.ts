/** Probes of the pin source, of calibration and of slack, each with what the built-in timers would do. */
import { boot, every, ms, uptime } from 'tickwork';
import { discipline, getTrim, pinSource, ticklessSource } from 'tickwork/hal';
import { answer } from './harness.app.ts';

const WAVE = D2;
/** While this is high, the host holds the wave still, so that the count is known at the moment of a read. */
const HOLD = D3;

function block(seconds: number): void {
  for (const end = getTime() + seconds; getTime() < end; );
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

global.probe = {
  pinSource(hz: number): void {
    boot(pinSource({ pin: WAVE, hz }));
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
    }, 1);
  },
  discipline(hz: number): void {
    discipline({ pin: WAVE, hz });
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
  wakeUps: () => answer({ wakeUps, expiries }),
};
