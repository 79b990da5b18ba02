/** Durations and rates as people type them. The board's own grammar is a small part of this one. */
import { refuse } from '../../firmware/console/refuse.ts';
import { MAX_DURATION } from '../../firmware/kernel/clock/units.ts';

const DAY = 86_400e6;
const UNITS: [names: RegExp, micros: number][] = [
  [/^([uµμ]s|[uµμ]secs?|microseconds?)$/, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e3],
  [/^(s|secs?|seconds?)$/, 1e6],
  [/^(m|mins?|minutes?)$/, 60e6],
  [/^(h|hrs?|hours?)$/, 3600e6],
  [/^(d|days?)$/, DAY],
  [/^(w|wks?|weeks?)$/, 7 * DAY],
  [/^(y|yrs?|years?)$/, 365 * DAY],
];
const NUMBER = /\d+\.?\d*|\.\d+/.source;
const TERM = new RegExp(`^(${NUMBER})(?![\\d.])\\s*(\\p{L}*)\\s*`, 'u');
/** A small m would be millihertz, so only a capital is mega. */
const RATE = new RegExp(`^(${NUMBER})\\s*([kKM]?)(?:[hH][zZ]|[hH]ertz)$`);

/** The hertz of a text that is a rate. */
export function hertzIn(text: string): number | undefined {
  const [, count, prefix] = RATE.exec(text.trim()) ?? [];
  // An exponent is exact where a product is not: 32.768 x 1000 is no whole number.
  return count === undefined ? undefined : Number(`${count}e${prefix === 'M' ? 6 : prefix ? 3 : 0}`);
}

function sumOfTerms(text: string): number {
  let rest = text.trim().toLowerCase();
  let total = 0;
  let previousUnit = Infinity;
  do {
    const [term, count, name] = TERM.exec(rest) ?? refuse('is not a time like 500ms, 1h30m or 60Hz', text);
    const [, unit] =
      UNITS.find(([names]) => names.test(name)) ?? refuse('needs a unit: us, ms, s, m, h, d, w, y, or Hz alone', text);
    if (unit >= previousUnit) refuse('needs its units from large to small', text);
    const [whole, fraction = ''] = count.split('.');
    // Rounded to a nanosecond, so that 1.1s is a whole number of microseconds.
    total += Number(whole) * unit + Math.round(Number(`0.${fraction}`) * unit * 1e3) / 1e3;
    previousUnit = unit;
    rest = rest.slice(term.length);
  } while (rest);
  return total;
}

/** Microseconds from `500ms`, `1.5 sec`, `1 hour 30 minutes` or a rate such as `1kHz`. Throws an error that names the cause. */
export function parseDuration(text: string): number {
  if (text.includes(',')) refuse('has a comma: write 1.5s or 1500ms', text);
  if (/^\s*[-−]/.test(text)) refuse('is negative', text);
  const hertz = hertzIn(text);
  const duration = hertz === undefined ? sumOfTerms(text) : 1e6 / hertz;
  return duration <= MAX_DURATION ? duration : refuse('is too long', text);
}

/** Hertz from a rate such as `32.768kHz`, or from a period. */
export function parseRate(text: string): number {
  const period = parseDuration(text);
  const rate = hertzIn(text) ?? 1e6 / period;
  return Number.isFinite(rate) ? rate : refuse('is not a rate', text);
}
