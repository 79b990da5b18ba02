import { after, boot, cancel, every, seconds, us } from 'tickwork';
import { nativeTimerSource } from 'tickwork/hal';
import { type Probe, serve } from './serve.app.ts';

const PERIOD = 50_000;
/** In each of the two phases. */
const CALLS = 10;

const nativeTimer: Probe<'nativeTimer'> = (done) => {
  try {
    boot(nativeTimerSource());
  } catch (error) {
    return done({ refusal: '' + error });
  }
  const idle: number[] = [];
  const busy: number[] = [];
  let phase = idle;
  // With an alarm set already, the next one has to replace it, and that is where a hardware timer goes wrong.
  const distant = after(seconds(2), () => undefined);
  const start = getTime();
  const periodsPassed = (): number => ((getTime() - start) * 1e6) / PERIOD;
  const timer = every(us(PERIOD), () => {
    phase.push(Math.round((periodsPassed() - idle.length - busy.length - 1) * PERIOD));
  });
  const keepBusy = (): void => {
    const first = Math.floor(periodsPassed());
    phase = busy;
    // It ends between two calls, so that their number does not depend on a small delay.
    while (periodsPassed() < first + CALLS + 0.8);
    cancel(timer);
    cancel(distant);
    done({ idle, busy, due: CALLS });
  };
  setTimeout(keepBusy, ((CALLS + 0.5) * PERIOD) / 1000);
};

serve({ nativeTimer });
