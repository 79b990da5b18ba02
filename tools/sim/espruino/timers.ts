/** Espruino's own timers and clock, with their real limits. */
import type { BoardEvent } from '../../../hal/mock/virtual-board.ts';
import { checkCallback, invoke } from './events.ts';
import type { Globals, Machine } from './machine.ts';

const SHORTEST_MILLIS = 0.1;
const LONGEST_MILLIS = 100 * 365 * 86_400_000;
/** The kernel's handles lie above this. */
const HIGHEST_ID = 2 ** 32;

interface BuiltInTimer {
  run: () => void;
  repeats: boolean;
  event?: BoardEvent;
}

/** `cancelHandle` gets each id that is one of the kernel's. */
export function timerGlobals(machine: Machine, cancelHandle: (handle: number) => void): Globals {
  const { board, profile } = machine.hardware;
  const timers = new Map<number, BuiltInTimer>();
  let lastId = 0;

  /** A period is cut to the platform's unit, which is why `setInterval` drifts. */
  function microseconds(millis: number): number {
    if (millis > LONGEST_MILLIS) throw new Error('Interval is too long (>100 years)');
    const units = Math.floor(
      ((millis >= SHORTEST_MILLIS ? millis : SHORTEST_MILLIS) * profile.clockUnitsPerSecond) / 1000,
    );
    return (units * 1e6) / profile.clockUnitsPerSecond;
  }

  function arm(id: number, timer: BuiltInTimer, from: number, period: number): void {
    timers.set(id, timer);
    timer.event = board.schedule(from + period, () => {
      if (timer.repeats) arm(id, timer, from + period, period);
      else timers.delete(id);
      timer.run();
    });
  }

  function add(repeats: boolean, callback: unknown, millis: number, ...values: unknown[]): number {
    checkCallback(callback);
    const timer = { repeats, run: () => invoke(machine, callback, undefined, values) };
    arm(++lastId, timer, board.time, microseconds(millis));
    return lastId;
  }

  function clear(...ids: (number | undefined)[]): void {
    for (const id of ids.length ? [ids[0]] : [...timers.keys()]) {
      if (id === undefined) throw new Error('clearTimeout(undefined) is not allowed on Espruino');
      if (id > HIGHEST_ID) cancelHandle(id);
      const event = timers.get(id)?.event;
      if (event) board.unschedule(event);
      timers.delete(id);
    }
  }

  /** The new period counts from now. */
  function changeInterval(id: number, millis: number): void {
    const timer = timers.get(id);
    if (!timer?.event) throw new Error('Unknown Interval');
    const period = microseconds(millis);
    board.unschedule(timer.event);
    timer.repeats = true;
    arm(id, timer, board.time, period);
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
