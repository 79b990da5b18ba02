/** Espruino's own timers and clock, with their real limits. */
import type { BoardProfile } from '../../boards/index.ts';
import type { BoardEvent, VirtualBoard } from '../../hal/mock/virtual-board.ts';

const SHORTEST_MILLIS = 0.1;

interface BuiltInTimer {
  run: () => void;
  repeats: boolean;
  event?: BoardEvent;
}

export function timerGlobals(profile: BoardProfile, board: VirtualBoard): Record<string, unknown> {
  const timers = new Map<number, BuiltInTimer>();
  let lastId = 0;

  /** A period is cut to the platform's unit, which is why `setInterval` drifts. */
  function microseconds(millis: number): number {
    const units = Math.floor(
      ((millis >= SHORTEST_MILLIS ? millis : SHORTEST_MILLIS) * profile.clockUnitsPerSecond) / 1000,
    );
    return (units * 1e6) / profile.clockUnitsPerSecond;
  }

  function arm(id: number, timer: BuiltInTimer, from: number, period: number): void {
    timer.event = board.schedule(from + period, () => {
      if (timer.repeats) arm(id, timer, from + period, period);
      else timers.delete(id);
      timer.run();
    });
  }

  function add(repeats: boolean, callback: (...args: unknown[]) => void, millis: number, ...args: unknown[]): number {
    if (typeof callback !== 'function') throw new TypeError('The simulator takes only a function as a timer callback');
    const timer = { repeats, run: () => callback(...args) };
    timers.set(++lastId, timer);
    arm(lastId, timer, board.time, microseconds(millis));
    return lastId;
  }

  function clear(...ids: (number | undefined)[]): void {
    for (const id of ids.length ? ids : [...timers.keys()]) {
      if (id === undefined) throw new Error('clearTimeout(undefined) is not allowed on Espruino');
      const event = timers.get(id)?.event;
      if (event) board.unschedule(event);
      timers.delete(id);
    }
  }

  function changeInterval(id: number, millis: number): void {
    const timer = timers.get(id);
    if (!timer?.event) throw new Error('Unknown Interval');
    board.unschedule(timer.event);
    timer.repeats = true;
    arm(id, timer, board.time, microseconds(millis));
  }

  return {
    setTimeout: add.bind(null, false),
    setInterval: add.bind(null, true),
    clearTimeout: clear,
    clearInterval: clear,
    changeInterval,
    getTime: () => board.wallClock(true) / 1e6,
    setTime: (seconds: number) => board.setWallClock(Math.round(seconds * 1e6)),
  };
}
