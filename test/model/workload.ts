/** A seeded mix of operations, which runs the same on the kernel and on the naive model, on the host and on a board. */
import type { Random } from './random.ts';

export type Policy = 'burst' | 'skip' | 'delay';

/** Periods are counted in these parts of a microsecond, so that the model can use whole numbers. */
export const PARTS = 21;
/** The time of day at boot, in milliseconds since 1970. */
export const EPOCH = 1767225600000;

/** Times are microseconds, and dates are milliseconds since 1970. */
export interface Subject {
  after(delay: number, callback: () => void, name?: string): number;
  every(parts: number, callback: (missed: number) => void, first: number, policy: Policy): number;
  at(date: number, callback: () => void): number;
  cancel(timer: number): boolean;
  restart(timer: number): boolean;
  retime(timer: number, parts: number): boolean;
  pause(timer: number): boolean;
  resume(timer: number): boolean;
  isRunning(timer: number): boolean;
  remaining(timer: number): number;
  uptime(): number;
  /** Lets time pass, and ends with nothing due. */
  advance(duration: number): void;
  stall(duration: number): void;
  setDate(date: number): void;
}

export interface Workload {
  /** Makes one operation, and those of the callbacks that it sets off. */
  step(): void;
  /** How many operations were made. */
  operations(): number;
  cancelAll(): void;
}

const POLICIES: Policy[] = ['burst', 'skip', 'delay'];
/** Operations that callbacks may make in one step. It ends chains of zero delays. */
const NESTED = 4;

/** `record` gets every observable value. `slots` is how many timers may run at once. */
export function createWorkload(
  subject: Subject,
  random: Random,
  slots: number,
  record: (value: number) => void,
): Workload {
  /** Finished timers stay here until they are replaced, so stale handles are used as well. */
  const timers = [] as number[];
  while (timers.length < slots) timers.push(0);
  let operations = 0;
  let nested = 0;
  let advancing = false;
  const begun = subject.uptime();

  /** Whole milliseconds make ties, and the others make near misses. */
  const someTime = (): number => (random(4) ? random(slots * 2) * 1000 : random(slots * 2000));
  const someDate = (): number => EPOCH + Math.floor((subject.uptime() - begun) / 1000) + random(slots * 4) - slots;

  function callbackFor(label: number): (missed?: number) => void {
    return (missed) => {
      record(label);
      record(subject.uptime() - begun);
      record(missed || 0);
      while (nested && !random(3)) {
        nested--;
        operate(true);
      }
      if (!random(16)) throw new Error('expected');
    };
  }

  function start(slot: number): void {
    const callback = callbackFor(operations);
    const kind = random(8);
    record(+subject.cancel(timers[slot]));
    if (kind < 4) timers[slot] = subject.after(someTime(), callback, kind ? undefined : 'named');
    else if (kind < 7)
      timers[slot] = subject.every(
        (slots * 500 + someTime()) * PARTS + random(2) * random(PARTS),
        callback,
        someTime(),
        POLICIES[kind - 4],
      );
    else timers[slot] = subject.at(someDate(), callback);
  }

  function change(timer: number): boolean {
    const kind = random(8);
    if (kind < 3) return subject.restart(timer);
    if (kind < 5) return subject.retime(timer, (slots * 500 + someTime()) * PARTS + random(PARTS));
    return kind < 6 ? subject.pause(timer) : subject.resume(timer);
  }

  function operate(inCallback: boolean): void {
    const slot = random(slots);
    const kind = random(inCallback ? 16 : 20);
    operations++;
    if (kind < 6) start(slot);
    else if (kind < 8) record(+subject.cancel(timers[slot]));
    else if (kind < 11) record(+change(timers[slot]));
    else if (kind < 14) record(kind < 13 ? subject.remaining(timers[slot]) : +subject.isRunning(timers[slot]));
    else if (kind < 15) subject.setDate(someDate());
    // How much a poll delivers once time has passed inside it is not defined.
    else if (kind < 16) subject.stall(inCallback && !advancing ? 0 : someTime() * (random(4) ? 1 : 3));
    else {
      advancing = true;
      subject.advance(random(2) ? random(8) * 1000 : random(8000));
      advancing = false;
    }
  }

  return {
    step(): void {
      nested = NESTED;
      operate(false);
    },
    operations: () => operations,
    cancelAll(): void {
      for (let slot = 0; slot < slots; slot++) record(+subject.cancel(timers[slot]));
    },
  };
}
