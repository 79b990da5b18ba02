import { createTickCounter } from '#tick-counter';
import { derive } from './derive.ts';
import { NEVER } from './hal.ts';
import type { Hal } from './hal.ts';

/**
 * A source whose uptime is the sum of the ticks it is fed. `platform` gives it an event loop and a wall clock.
 * @seldom
 */
export function manualClock(platform: Hal): Hal {
  let onAlarm: () => void;
  let askedAgain: boolean;
  const counter = createTickCounter(() => onAlarm(), askPlatform);
  counter.reset();

  /** The platform's own alarm comes only for a time that had passed when it was asked for. */
  function askPlatform(): void {
    askedAgain = true;
    platform.setAlarm(0);
  }

  /** The platform's alarm is called off last, so that it comes once more if this is broken off. */
  function onPlatformAlarm(): void {
    askedAgain = false;
    counter.tick(0);
    if (!askedAgain) platform.setAlarm(NEVER);
  }

  return derive(platform, {
    name: 'manual',
    // The application may well feed it from a real interrupt.
    preempts: true,
    start(alarmHandler, onWallClock): void {
      counter.reset();
      onAlarm = alarmHandler;
      platform.start(onPlatformAlarm, onWallClock);
    },
    stop(): void {
      counter.setAlarm(NEVER);
      platform.stop();
    },
    now: counter.now,
    setAlarm: counter.setAlarm,
    tick: counter.tick,
  });
}
