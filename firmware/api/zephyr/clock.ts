/** Uptime, and conversions between milliseconds and ticks. */
import { uptime } from '#engine';
import { isWhole, reject } from '../../kernel/checks.ts';
import { currentTick, takeElapsed, tickRate } from '../../kernel/clock/ticks.ts';
import { MAX_DURATION } from '../../kernel/clock/units.ts';

export const k_uptime_get = (): number => Math.floor(uptime() / 1000);
export const k_uptime_get_32 = (): number => k_uptime_get() >>> 0;
export const k_uptime_ticks: () => number = currentTick;
/** A cycle is one microsecond. */
export const k_cycle_get_32 = (): number => uptime() >>> 0;

/** Returns the milliseconds since `reftime.value`, and sets that to the uptime. */
export function k_uptime_delta(reftime: { value?: number }): number {
  return takeElapsed(reftime, k_uptime_get());
}

type Rounding = (value: number) => number;

/** Whole seconds are split off, because the product of a count and a rate outgrows a double's 53 bits. */
function convert(count: number, fromHz: number, toHz: number, round: Rounding): number {
  if (!isWhole(count, 0, MAX_DURATION)) reject('count', count);
  const seconds = Math.floor(count / fromHz);
  return seconds * toHz + round(((count - seconds * fromHz) * toHz) / fromHz);
}

const toTicks = (millis: number, round: Rounding): number => convert(millis, 1000, tickRate(), round);
const toMillis = (ticks: number, round: Rounding): number => convert(ticks, tickRate(), 1000, round);

export const k_ms_to_ticks_floor64 = (millis: number): number => toTicks(millis, Math.floor);
export const k_ms_to_ticks_near64 = (millis: number): number => toTicks(millis, Math.round);
export const k_ms_to_ticks_ceil64 = (millis: number): number => toTicks(millis, Math.ceil);
export const k_ms_to_ticks_floor32 = (millis: number): number => toTicks(millis, Math.floor) >>> 0;
export const k_ms_to_ticks_near32 = (millis: number): number => toTicks(millis, Math.round) >>> 0;
export const k_ms_to_ticks_ceil32 = (millis: number): number => toTicks(millis, Math.ceil) >>> 0;

export const k_ticks_to_ms_floor64 = (ticks: number): number => toMillis(ticks, Math.floor);
export const k_ticks_to_ms_near64 = (ticks: number): number => toMillis(ticks, Math.round);
export const k_ticks_to_ms_ceil64 = (ticks: number): number => toMillis(ticks, Math.ceil);
export const k_ticks_to_ms_floor32 = (ticks: number): number => toMillis(ticks, Math.floor) >>> 0;
export const k_ticks_to_ms_near32 = (ticks: number): number => toMillis(ticks, Math.round) >>> 0;
export const k_ticks_to_ms_ceil32 = (ticks: number): number => toMillis(ticks, Math.ceil) >>> 0;
