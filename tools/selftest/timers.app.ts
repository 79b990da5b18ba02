import { after, cancel, every, hz, ms, type Timer, uptime, us } from 'tickwork';
import { deadlineOf } from '../../firmware/kernel/timers/exact-deadline.ts';
import type { Measurements } from './measurements.ts';
import { type Probe, serve } from './serve.app.ts';

const TIMERS = 18;
const DELAYS = [0, 100, 977, 1500, 10_007, 33_333.3, 250_000];
/** Long enough for a board to fall asleep, and out of step with its other wake-ups. */
const IDLE_PERIOD = 73_000;
const IDLE_CALLS = 30;

const order: Probe<'order'> = (done) => {
  const measurement: Measurements['order'] = { timers: [], fired: [] };
  const handles: Timer[] = [];
  const start = (index: number): void => {
    // 7 and the count have no common factor, so this shuffles the delays.
    const delay = ms(((index * 7) % TIMERS) * 20);
    const earliest = uptime() + delay;
    handles.push(after(delay, () => measurement.fired.push(index)));
    measurement.timers.push({ earliest, latest: uptime() + delay + 1, cancelled: false });
  };
  for (let index = 0; index < TIMERS; index++) start(index);
  for (let index = TIMERS - 1; index > 0; index -= 3) measurement.timers[index].cancelled = cancel(handles[index]);
  after(ms(TIMERS * 20), () => done(measurement));
};

const delays: Probe<'delays'> = (done) => {
  const lateness: number[] = [];
  const next = (): void => {
    if (lateness.length === DELAYS.length) return done(lateness);
    const delay = DELAYS[lateness.length];
    const start = getTime();
    after(us(delay), () => {
      lateness.push((getTime() - start) * 1e6 - delay);
      next();
    });
  };
  next();
};

const period: Probe<'period'> = (done) => {
  const start = getTime();
  let calls = 0;
  const timer = every(hz(60), () => {
    if (++calls < 60) return;
    // Lateness hides a microsecond of drift from any clock, so this asks the queue.
    done({ advance: deadlineOf(timer) - first, elapsed: (getTime() - start) * 1e6 });
    cancel(timer);
  });
  const first = deadlineOf(timer);
};

const idle: Probe<'idle'> = (done) => {
  const lateness: number[] = [];
  const start = getTime();
  const timer = every(us(IDLE_PERIOD), () => {
    lateness.push(Math.round((getTime() - start) * 1e6 - (lateness.length + 1) * IDLE_PERIOD));
    if (lateness.length < IDLE_CALLS) return;
    cancel(timer);
    done(lateness);
  });
};

serve({ order, delays, period, idle });
