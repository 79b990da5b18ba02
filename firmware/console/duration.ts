/** Times as a board reads them. The host takes more spellings, and turns them into these. */
import { MAX_DURATION } from '../kernel/clock/units.ts';
import { refuse } from './refuse.ts';

/** Digits with at most one point. Anything else, such as a sign or an exponent, gives NaN. @seldom */
export function parseDecimal(text: string): number {
  if (!/^[0-9.]*$/.test(text) || text.split('.').length > 2) return NaN;
  // Espruino reads a number with a leading zero as octal.
  return parseFloat(text.replace(/^0+/, '')) || parseFloat(text);
}

/**
 * Microseconds from `500ms`, `1.5 s`, `1h30m` or a rate such as `60Hz`. Throws an error that names the cause.
 * @seldom
 */
export function parseDuration(text: string): number {
  // The micro sign and Greek mu, as the bytes that a terminal sends and as characters.
  let rest = text
    .replace(/\xc2\xb5|\xce\xbc|\xb5/, 'u')
    .trim()
    .toLowerCase()
    .replace(String.fromCharCode(0x3bc) + 's', 'us');
  let total = 0;
  let previous = Infinity;
  if (rest.indexOf(',') >= 0) refuse('has a comma: write 1.5s or 1500ms', text);
  if (rest.charAt(0) === '-') refuse('is negative', text);
  do {
    const term = /^([0-9.]*) *([a-z]*) */.exec(rest)!;
    const count = parseDecimal(term[1]);
    const unit = [1, 1e3, 1e6, 6e7, 6e7, 3.6e9, 8.64e10]['us ms s m min h d'.split(' ').indexOf(term[2])];
    rest = rest.slice(term[0].length);
    if (isNaN(count)) refuse('is not a time like 500ms, 1h30m or 60Hz', text);
    if (term[2] === 'hz' && !rest && previous === Infinity) total = 1e6 / count;
    else if (!unit) refuse('needs a unit: us, ms, s, m, h, d, or Hz alone', text);
    else if (unit >= previous) refuse('needs its units from large to small', text);
    // Rounded to a nanosecond, so that 1.1s is a whole number of microseconds.
    else total += Math.floor(count) * unit + Math.round((count % 1) * unit * 1e3) / 1e3;
    previous = unit;
  } while (rest);
  return total <= MAX_DURATION ? total : refuse('is too long', text);
}
