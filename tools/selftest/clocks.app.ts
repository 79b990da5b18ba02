import { after, at, seconds, uptime, us } from 'tickwork';
import { type Probe, serve } from './serve.app.ts';

const STEP_SECONDS = 3600;

const stepClock: Probe<'setTime'> = (done) => {
  const offset = (): number => getTime() * 1e6 - uptime();
  const original = offset();
  const events: string[] = [];
  let stepped = 0;

  /** An STM32's clock drops the fraction of a second when it is set, so each step waits for a whole one. */
  const step = (ahead: number, then: () => void): void => {
    after(us(1e6 - ((uptime() + original) % 1e6)), () => {
      setTime((uptime() + original) / 1e6 + ahead);
      then();
    });
  };

  const due = uptime() + seconds(2.5);
  let lateness: number | undefined;
  let isRestored = false;
  const finish = (): void => {
    if (lateness === undefined || !isRestored) return;
    done({ asked: STEP_SECONDS * 1e6, stepped, events, lateness, clockError: offset() - original });
  };
  after(seconds(2.5), () => {
    lateness = uptime() - due;
    finish();
  });
  after(seconds(STEP_SECONDS / 2), () => events.push('delay'));
  at(new Date((getTime() + STEP_SECONDS / 2) * 1000), () => events.push('date'));
  step(STEP_SECONDS, () => {
    stepped = offset() - original;
    events.push('forward');
    step(0, () => {
      events.push('back');
      isRestored = true;
      finish();
    });
  });
};

serve({ setTime: stepClock });
