/** Takes a line from text to a finished reply, whichever way it reached the board. */
import { startCommand } from './commands.ts';
import type { Step } from './step.ts';
import { formatRow } from './format.ts';
import type { Row } from './format.ts';
import type { Platform } from './platform.ts';
import { refuse } from './refuse.ts';
import { splitWords } from './words.ts';

export const LONGEST_LINE = 256;

/** Does the next small piece of the work, and returns whole lines to send, if any. Returns nothing once it is done. */
export type Reply = () => string | undefined;

/** With `--json` each line of the reply is an object, and the last is of kind `ok` or `error`. */
export function execute(line: string, platform: Platform): Reply {
  // A guess, for a line that cannot be split into words.
  let json = line.toLowerCase().indexOf('--json') >= 0;
  let rows = 0;
  let done = false;
  /** Still set at the next call if a step was broken off, which no `catch` sees. */
  let working = false;
  /** A row waits here for the next piece of work, as formatting it takes as long as finding it. */
  let result: ReturnType<Step>;
  let step: Step | undefined = () => {
    step = undefined;
    if (line.indexOf('\0') >= 0) refuse('the line has noise in it, or came too fast: check the baud rate');
    if (line.length > LONGEST_LINE) refuse('the line is over ' + LONGEST_LINE + ' bytes');
    const all = splitWords(line);
    const words = all.filter((word) => word.toLowerCase() !== '--json');
    json = words.length < all.length;
    step = () => {
      const started = words.length > 0 && startCommand(words.shift()!.toLowerCase(), words, platform);
      step = typeof started === 'function' ? started : undefined;
      return !!step || (started as Row | undefined);
    };
    return true;
  };

  return () => {
    if (typeof result === 'object') {
      const row = result;
      result = undefined;
      return json ? JSON.stringify(row) + '\n' : formatRow(row, !rows++);
    }
    if (done) return undefined;
    try {
      if (working) refuse('broken off');
      working = true;
      done = !(result = step && step());
      working = false;
      if (done) result = { tw: 'ok' };
    } catch (error) {
      done = true;
      result = { tw: 'error', message: (error as Error).message };
    }
    return '';
  };
}
