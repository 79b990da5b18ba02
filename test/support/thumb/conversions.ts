/** Espruino's `jsvGetFloat` and `jsvGetInteger`, which call no `valueOf`, and the words that carry a double. */

export function floatOf(value: unknown): number {
  if (Array.isArray(value)) return value.length > 1 ? NaN : value.length && floatOf(value[0]);
  return value === undefined || Object(value) === value ? NaN : Number(value);
}

export function integerOf(value: unknown): number {
  return floatOf(value) | 0;
}

const double = new Float64Array(1);
const words = new Uint32Array(double.buffer);

export function wordsOf(number: number): [number, number] {
  double[0] = number;
  return [words[0], words[1]];
}

export function doubleOf(low: number, high: number): number {
  words[0] = low;
  words[1] = high;
  return double[0];
}
