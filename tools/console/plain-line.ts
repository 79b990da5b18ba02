/** Puts the durations and dates of a command into the small grammar that a board reads. */
import { toIsoDate } from '../input/date.ts';
import { hertzIn, parseDuration } from '../input/duration.ts';
import { wordsOf } from './command-line.ts';

const DECIMAL = new Intl.NumberFormat('en-US', { useGrouping: false, maximumFractionDigits: 20 });

/** A rate stays a rate, as its period may have no end of digits. */
function plainDuration(text: string): string {
  const duration = parseDuration(text);
  const hertz = hertzIn(text);
  return hertz === undefined ? `${DECIMAL.format(duration)}us` : `${DECIMAL.format(hertz)}Hz`;
}

/** Throws an error that names the cause if a duration or a date is bad. Any other line is left as it is. */
export function plainLine(line: string): string {
  const [command = '', ...words] = wordsOf(line);
  if (/^date$/i.test(command) && words.length) return `${command} ${toIsoDate(words.join(' '))}`;
  if (!/^start$/i.test(command) || words.length < 2) return line;
  // As on the board, a space before a number begins the period.
  const times = words
    .slice(1)
    .join(' ')
    .split(/ (?=[\d.+-])/);
  return [command, words[0], ...times.map(plainDuration)].join(' ');
}
