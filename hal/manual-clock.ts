import { derive } from './derive.ts';
import { NEVER } from './hal.ts';
import type { Hal } from './hal.ts';

/** A source whose uptime is the sum of the ticks it is fed. `platform` gives it an event loop and a wall clock. */
export function manualClock(platform: Hal): Hal {
  let uptime = 0;
  let alarm = NEVER;
  let onAlarm: () => void;

  function ringIfDue(): void {
    if (alarm > uptime) return;
    alarm = NEVER;
    onAlarm();
  }

  return derive(platform, {
    name: 'manual',
    // The application may well feed it from a real interrupt.
    preempts: true,
    start(alarmHandler, onWallClock): void {
      uptime = 0;
      alarm = NEVER;
      onAlarm = alarmHandler;
      // The platform's own alarm comes only for a time that had passed when it was asked for.
      platform.start(() => {
        platform.setAlarm(NEVER);
        ringIfDue();
      }, onWallClock);
    },
    stop(): void {
      alarm = NEVER;
      platform.stop();
    },
    now: () => uptime,
    setAlarm(time): void {
      alarm = time;
      if (time <= uptime) platform.setAlarm(0);
    },
    tick(elapsed): void {
      uptime += elapsed;
      ringIfDue();
    },
  });
}
