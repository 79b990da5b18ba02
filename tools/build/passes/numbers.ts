const maxInt32 = 2 ** 31 - 1;

/** Up to here the digits in full take little more room than an exponent. */
const maxShortInteger = 99_999;

/** The largest power of two in one step of scaling. */
const maxShift = 50;

/**
 * Source that Espruino reads as exactly `value`, which is not negative. Its parser rounds at every digit, so that
 * `.3` is not three tenths. `shortest` is how the minifier spelled it.
 */
export function spellNumber(value: number, shortest: string, mayBeDouble: boolean): string {
  // `1e3` would be a double, which is slower, takes a block of its own, and is refused where an integer is wanted.
  if (Number.isInteger(value) && value <= (mayBeDouble ? maxShortInteger : maxInt32)) return String(value);
  if (/^0x/i.test(shortest) || !Number.isFinite(value))
    return Number.isSafeInteger(value) ? shortest : spellScaled(value);
  if (Number.isSafeInteger(value)) return readAsEspruino(shortest) === value ? shortest : String(value);
  if (/[.e]/.test(shortest) && readAsEspruino(shortest) === value) return shortest;
  return spellQuotient(value) ?? spellScaled(value);
}

function readAsEspruino(text: string): number {
  const [, whole, fraction = '', exponent = '0'] = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(text)!;
  let value = [...whole].reduce((sum, digit) => sum * 10 + Number(digit), 0);
  let weight = 0.1;
  for (const digit of fraction) {
    value += weight * Number(digit);
    weight /= 10;
  }
  for (let step = Number(exponent); step > 0; step--) value *= 10;
  for (let step = Number(exponent); step < 0; step++) value /= 10;
  return value;
}

/** One division rounds once, as a correct parser does. */
function spellQuotient(value: number): string | undefined {
  const [mantissa, exponent] = value.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const places = digits.length - 1 - Number(exponent);
  const isExact =
    places > 0 && Number.isSafeInteger(Number(digits)) && Number(digits) / readAsEspruino(`1e${places}`) === value;
  return isExact ? `(${digits}/1e${places})` : undefined;
}

/** An integer times a power of two, which involves no rounding at all. */
function spellScaled(value: number): string {
  if (!Number.isFinite(value)) return '(1/0)';
  let mantissa = value;
  let shift = 0;
  for (; !Number.isInteger(mantissa); shift--) mantissa *= 2;
  for (; !Number.isSafeInteger(mantissa); shift++) mantissa /= 2;
  let text = String(mantissa);
  for (let left = Math.abs(shift); left > 0; left -= maxShift)
    text += `${shift < 0 ? '/' : '*'}${2 ** Math.min(left, maxShift)}`;
  return `(${text})`;
}
