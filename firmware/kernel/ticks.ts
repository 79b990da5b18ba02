/** Ticks, for the APIs that count them. Tick N begins N / tickHz seconds after boot. */
import { ROUND_UP } from '../../hal/queue-format.ts';
import { settings } from './boot.ts';
import { hal, isr, now } from './core.ts';
import { isWhole } from './checks.ts';
import { MAX_DURATION } from './units.ts';

// Whole seconds are split off below, because uptime times tickHz outgrows a double's 53 bits.

/** The tick that `time` falls in. It allows for the remainder that a deadline drops. */
export function tickAt(time: number): number {
  const whole = Math.floor(time / 1e6);
  return whole * settings.tickHz + Math.floor(((time - whole * 1e6 + (1 - ROUND_UP)) * settings.tickHz) / 1e6);
}

/** The length of `ticks` ticks, which is also when tick number `ticks` begins. */
export function tickTime(ticks: number): number {
  const whole = Math.floor(ticks / settings.tickHz);
  return whole * 1e6 + ((ticks - whole * settings.tickHz) * 1e6) / settings.tickHz;
}

/** The fewest ticks that last `time` or longer. */
export function ticksToCover(time: number): number {
  return time && tickAt(time - 1) + 1;
}

export function currentTick(): number {
  return tickAt(Math.floor(now(true)));
}

/** The time of the Nth tick boundary from now. The first tick is therefore a partial one. */
export function tickBoundary(count: number): number {
  return tickTime(tickAt(Math.floor(now())) + count);
}

export function isTickCount(value: unknown, least: number): value is number {
  return isWhole(value, least, tickAt(MAX_DURATION));
}

/** Adds time to the manual source, in interrupt context. Returns false under any other source. */
export function feedClock(elapsed: number): boolean {
  const tick = hal.tick;
  if (tick) isr(() => tick(elapsed));
  return !!tick;
}

/** Feeds the manual source up to the next tick boundary. */
export function feedOneTick(): boolean {
  return feedClock(Math.floor(tickBoundary(1) + ROUND_UP) - now());
}
