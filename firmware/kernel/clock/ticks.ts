/** Ticks, for the APIs that count them. Tick N begins N / tickHz seconds after boot. */
import { inInterrupt, isr, now } from '#engine';
import { ROUND_UP } from '../../../hal/hal.ts';
import { kernel, runningSource } from '../boot.ts';
import { isObject, isWhole, reject } from '../checks.ts';
import { MAX_DURATION } from './units.ts';

export function tickRate(): number {
  return kernel().tickHz;
}

// Whole seconds are split off below, because uptime times tickHz outgrows a double's 53 bits.

/** The tick that `time` falls in: the last one whose deadline, rounded as the queue rounds it, has come. */
export function tickAt(time: number): number {
  const rate = tickRate();
  const whole = Math.floor(time / 1e6);
  return whole * rate + Math.ceil(((time - whole * 1e6 + 1 - ROUND_UP) * rate) / 1e6) - 1;
}

/** The length of `ticks` ticks, which is also when tick number `ticks` begins. */
export function tickTime(ticks: number): number {
  const rate = tickRate();
  const whole = Math.floor(ticks / rate);
  return whole * 1e6 + ((ticks - whole * rate) * 1e6) / rate;
}

/** The whole microsecond at which the queue serves a timer for `time`. */
export function asDeadline(time: number): number {
  return Math.floor(time + ROUND_UP);
}

/** The fewest ticks that last `time` or longer. */
export function ticksToCover(time: number): number {
  return time && tickAt(time - 1) + 1;
}

/** For the application, which may be reading it in a busy loop. */
export function currentTick(): number {
  return tickAt(now(true));
}

/** The time of the Nth tick boundary from now. The first tick is therefore a partial one. */
export function tickBoundary(count: number): number {
  return tickTime(tickAt(now()) + count);
}

/** Returns how far `present` is past `reference.value`, which then becomes `present`. An empty reference counts as 0. */
export function takeElapsed(reference: { value?: number }, present: number): number {
  if (!isObject(reference)) reject('reftime', reference);
  const earlier = reference.value === undefined ? 0 : reference.value;
  if (!isWhole(earlier, -MAX_DURATION, MAX_DURATION)) reject('reftime', earlier);
  reference.value = present;
  return present - earlier;
}

export function isTickCount(value: unknown, least: number): value is number {
  return isWhole(value, least, (MAX_DURATION / 1e6) * tickRate());
}

/** Adds time to the manual source, in interrupt context. Returns false under any other source. */
export function feedClock(elapsed: number): boolean {
  const hal = runningSource();
  const tick = hal && hal.tick;
  if (!tick) return false;
  if (inInterrupt()) tick(elapsed);
  else isr(() => tick(elapsed));
  return true;
}

/** Feeds the manual source up to its next tick boundary. It goes by the source's own time, so that a trim holds. */
export function feedOneTick(): boolean {
  return isr(() => {
    const time = kernel().hal.now();
    return feedClock(asDeadline(tickTime(tickAt(time) + 1)) - time);
  });
}
