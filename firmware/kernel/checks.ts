import { MAX_DURATION } from './clock/units.ts';

/** @seldom */
export function fail(message: string): never {
  throw new Error('tickwork: ' + message);
}

/** @seldom */
export function reject(argument: string, value: unknown): never {
  return fail('invalid ' + argument + ': ' + (typeof value === 'string' ? '"' + value + '"' : value));
}

export function isWhole(value: unknown, least: number, most: number): value is number {
  return typeof value === 'number' && value >= least && value <= most && Math.floor(value) === value;
}

export function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Returns `value` if it is a time of at least `least` microseconds, and throws otherwise. */
export function checkTime(value: unknown, argument: string, least: number): number {
  return typeof value === 'number' && value >= least && value <= MAX_DURATION ? value : reject(argument, value);
}
