/** Takes a line from text to a finished reply, whichever way it reached the board. */
import { onBoot } from '../kernel/boot.ts';
import { observe } from '../kernel/observe.ts';
import { startCommand } from './commands.ts';
import type { Step } from './commands.ts';
import { formatRow, printable } from './format.ts';
import type { Row } from './format.ts';
import type { Platform } from './platform.ts';
import { applySavedTrim } from './saved-trim.ts';
import { countExpiry, countFailure } from './statistics.ts';
import { traceExpiry } from './trace.ts';
import { splitWords } from './words.ts';

export const LONGEST_LINE = 256;

let prepared = false;

/** Begins to keep statistics, and applies the saved trim now and after each boot. */
export function prepare(platform: Platform): void {
  if (prepared) return;
  prepared = true;
  observe((expiry) => {
    countExpiry(expiry);
    traceExpiry(expiry);
  }, countFailure);
  onBoot(() => applySavedTrim(platform));
  applySavedTrim(platform);
}

/**
 * Returns a function that does the next small piece of the work, and returns whether there is more.
 * `write` gets whole lines. With `--json` each is an object, and the last is of kind `ok` or `error`.
 */
export function execute(line: string, write: (text: string) => void, platform: Platform): () => boolean {
  let json = line.toLowerCase().indexOf('--json') >= 0;
  let rows = 0;
  let step: Step | void;
  let index = -1;
  const emit = (row: Row): void => write(json ? printable(JSON.stringify(row)) + '\n' : formatRow(row, !rows++));

  function begin(): Step | void {
    if (line.length > LONGEST_LINE) throw new Error('the line is over ' + LONGEST_LINE + ' bytes');
    if (line.indexOf('\0') >= 0) throw new Error('the line has noise in it, or came too fast: check the baud rate');
    const all = splitWords(line);
    const words = all.filter((word) => word.quoted || word.text.toLowerCase() !== '--json');
    json = words.length < all.length;
    return words.length ? startCommand(words[0].text.toLowerCase(), words.slice(1), emit, platform) : undefined;
  }

  return () => {
    try {
      if (index++ < 0 ? (step = begin()) : (step as Step)(index - 1)) return true;
      emit({ tw: 'ok' });
    } catch (error) {
      emit({ tw: 'error', message: (error as Error).message });
    }
    return false;
  };
}
