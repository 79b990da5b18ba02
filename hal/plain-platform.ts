import { NEVER } from './hal.ts';
import type { Hal } from './hal.ts';

declare const setTimeout: (callback: () => void, millis: number) => unknown;
declare const console: { error(...parts: unknown[]): void };

/** An event loop for the manual source away from a board, so that a test can boot it as the firmware does. @seldom */
export function plainPlatform(): Hal {
  let handlers: { onAlarm: () => void; onWallClock: (time: number) => void } | undefined;

  function defer(job: () => void): void {
    const owner = handlers;
    setTimeout(() => owner === handlers && job(), 0);
  }

  return {
    name: 'plain',
    start(onAlarm, onWallClock): void {
      handlers = { onAlarm, onWallClock };
      onWallClock(Date.now() * 1000);
    },
    stop: () => (handlers = undefined),
    now: () => 0,
    setAlarm: (time) => time < NEVER && handlers && defer(handlers.onAlarm),
    defer,
    stepWallClock: (time) => handlers && handlers.onWallClock(time),
    report: (error, name) => console.error('Uncaught' + (name ? ' in ' + name + ':' : ''), error),
  };
}
