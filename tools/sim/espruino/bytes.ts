/** Espruino takes numbers, strings, arrays and `{ data, count }` wherever it needs bytes. */
import { types } from 'node:util';

/** Numbers and character codes, not yet cut to eight bits. */
export function valuesOf(data: unknown): number[] {
  if (typeof data === 'number' || typeof data === 'boolean') return [Math.trunc(Number(data)) || 0];
  if (typeof data === 'string') return data.split('').map((character) => character.charCodeAt(0));
  if (types.isArrayBuffer(data)) return [...new Uint8Array(data)];
  if (Array.isArray(data) || types.isTypedArray(data)) return Array.from(data as unknown[]).flatMap(valuesOf);
  const { callback, count, data: repeated } = (data ?? {}) as { callback?: unknown; count?: unknown; data?: unknown };
  if (typeof callback === 'function') return valuesOf(callback() ?? []);
  if (typeof count === 'number' && repeated !== undefined)
    return valuesOf(Array.from({ length: count }, () => repeated));
  throw new TypeError(`Expecting a number, a string, an array or { data, count }, got ${String(data)}`);
}

export function bytesOf(data: unknown): number[] {
  return valuesOf(data).map((value) => value & 0xff);
}

/** A string stays as it is, so that text outside ASCII is still readable on the host. */
export function textOf(data: unknown): string {
  if (typeof data === 'string') return data;
  return Array.isArray(data) ? Array.from(data, textOf).join('') : Buffer.from(bytesOf(data)).toString('latin1');
}
