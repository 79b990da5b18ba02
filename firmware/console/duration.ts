/** Times as people type them. The board's console and the command line share this one grammar. */
import { MAX_DURATION } from '../kernel/units.ts';

const UNITS = ['us', 'ms', 's', 'm', 'h', 'd'];
const MICROSECONDS = [1, 1e3, 1e6, 6e7, 3.6e9, 8.64e10];

function refuse(text: string, cause: string): never {
  throw new Error(JSON.stringify(text) + ' ' + cause);
}

/** Where the run of `allowed` characters that begins at `from` ends. */
function skip(text: string, from: number, allowed: string): number {
  while (from < text.length && allowed.indexOf(text.charAt(from)) >= 0) from++;
  return from;
}

/** Digits with at most one point. Anything else, such as a sign or an exponent, gives NaN. */
export function parseDecimal(text: string): number {
  return skip(text, 0, '0123456789.') === text.length && text.split('.').length < 3 ? parseFloat(text) : NaN;
}

/** Lower case, and `u` for the micro sign or Greek mu, as a character or as the bytes that a terminal sends. */
function normalise(text: string): string {
  let plain = '';
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const next = text.charCodeAt(index + 1);
    const pair = (code === 0xc2 && next === 0xb5) || (code === 0xce && next === 0xbc);
    if (pair) index++;
    plain += pair || code === 0xb5 || code === 0x3bc ? 'u' : text.charAt(index).toLowerCase();
  }
  return plain.trim();
}

/** Calls `visit` with each number and the unit that follows it. */
function forEachTerm(text: string, visit: (count: number, unit: string, alone: boolean) => void): void {
  const plain = normalise(text);
  if (plain.indexOf(',') >= 0) refuse(text, 'has a comma: write 1.5s or 1500ms');
  if (plain.charAt(0) === '-') refuse(text, 'is negative');
  let start = 0;
  do {
    const numberEnd = skip(plain, start, '0123456789.');
    const unitStart = skip(plain, numberEnd, ' ');
    const unitEnd = skip(plain, unitStart, 'abcdefghijklmnopqrstuvwxyz');
    const count = parseDecimal(plain.slice(start, numberEnd));
    if (isNaN(count)) refuse(text, 'is not a time, like 500ms, 1h30m or 60Hz');
    if (unitEnd === unitStart) refuse(text, 'needs a unit: us, ms, s, m, h, d or Hz');
    visit(count, plain.slice(unitStart, unitEnd), !start && unitEnd === plain.length);
    start = skip(plain, unitEnd, ' ');
  } while (start < plain.length);
}

/** Microseconds from `500ms`, `1.5 s`, `1h30m` or a rate such as `60Hz`. Throws an error that names the cause. */
export function parseDuration(text: string): number {
  let total = 0;
  let previous = UNITS.length;
  forEachTerm(text, (count, unit, alone) => {
    const index = UNITS.indexOf(unit === 'min' ? 'm' : unit);
    if (unit === 'hz' && alone) total = 1e6 / count;
    else if (index < 0) refuse(text, 'has a unit other than us, ms, s, m, h, d or Hz alone');
    else if (index >= previous) refuse(text, 'must have its units from large to small');
    // Rounded to a nanosecond, so that 1.1s is a whole number of microseconds.
    else total += count < 1e3 ? Math.round(count * MICROSECONDS[index] * 1e3) / 1e3 : count * MICROSECONDS[index];
    previous = index;
  });
  return total <= MAX_DURATION ? total : refuse(text, 'is too long');
}

/** Hertz from a rate such as `32768Hz`, or from a period. */
export function parseRate(text: string): number {
  let rate = 1e6 / parseDuration(text);
  forEachTerm(text, (count, unit) => {
    if (unit === 'hz') rate = count;
  });
  return isFinite(rate) ? rate : refuse(text, 'is not a rate');
}
