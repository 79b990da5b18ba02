/** Input for the fuzz tests, on the host and on real Espruino, and a model of the duration grammar. */
import fc from 'fast-check';

export const SEED = 20_270_131;

const MICROSECONDS: Record<string, number> = { d: 864e8, h: 36e8, m: 6e7, min: 6e7, s: 1e6, ms: 1e3, us: 1 };
const NUMBER = String.raw`(\d+\.?\d*|\.\d+) *`;
const RATE = new RegExp(`^${NUMBER}hz$`);
const TERMS = new RegExp(
  `^${['(d)', '(h)', '(min|m)', '(s)', '(ms)', '(us)'].map((unit) => `(?:${NUMBER}${unit} *)?`).join('')}$`,
);

/** The grammar as two regular expressions. Nothing, for text that must be refused. */
export function modelDuration(text: string): number | undefined {
  const plain = text.trim().toLowerCase().replace(/[µμ]/g, 'u');
  const [rate, terms] = [RATE.exec(plain), plain === '' ? null : TERMS.exec(plain)];
  let total = rate ? 1e6 / Number(rate[1]) : terms ? 0 : NaN;
  for (let group = 1; terms && group < terms.length; group += 2) {
    if (terms[group]) total += Number(terms[group]) * MICROSECONDS[terms[group + 1]];
  }
  return total <= 4.5e15 ? total : undefined;
}

const number = fc.oneof(
  fc.nat(99).map(String),
  fc.nat(99_999).map((count) => String(count / 100)),
  fc.constantFrom('.5', '5.', '007', '9999999999'),
);
const unit = fc.constantFrom('us', 'µs', 'μs', 'ms', 'MS', 's', 'S', 'm', 'min', 'h', 'd', 'Hz', 'hz');
const space = fc.constantFrom('', '', ' ', '  ');
const term = fc.tuple(number, space, unit, space).map((parts) => parts.join(''));
const slip = fc.oneof(number, unit, fc.constantFrom('.', ',', '-', '+', 'e3', ' ', 'x', ':', '"', 'k'));

/** Durations, and near misses. */
export const durationLike = fc
  .array(fc.oneof({ arbitrary: term, weight: 3 }, { arbitrary: slip, weight: 1 }), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join(''));

export const bytes = fc
  .uint8Array({ maxLength: 400, size: 'max' })
  .map((array) => Buffer.from(array).toString('latin1'));

const command = fc.constantFrom(
  'help',
  'uptime',
  'date',
  'list',
  'stats',
  'start',
  'START',
  'start blink',
  'stop',
  'restart',
  'source',
  'trim',
  'trace',
);
const argument = fc.oneof(
  fc.constantFrom(
    'blink',
    '"two words"',
    '1',
    '#2',
    'reset',
    'save',
    'on',
    'off',
    'dump',
    '--json',
    '-12.5',
    'ppm',
    '2027-01-31T08:30Z',
  ),
  fc.constantFrom(
    '"',
    '""',
    '"\\"',
    '"\\x"',
    '"\\u12"',
    '"a"b',
    '\\',
    '#',
    '__proto__',
    '2027-13-01',
    '\t',
    '${1}',
    "'",
  ),
  durationLike,
  fc.string({ maxLength: 6 }),
);

/** Commands with right and wrong arguments. */
export const commandLine = fc
  .tuple(fc.oneof(command, command, argument), fc.array(argument, { maxLength: 3 }))
  .map((words) => words.flat().join(' '));
