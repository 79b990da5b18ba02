/** Splits a command line into words. Nothing here, or anywhere in the console, evaluates it. */
import { parseDecimal } from './duration.ts';
import { refuse } from './refuse.ts';

const MOST_WORDS = 12;

/** A word in double quotes keeps them, so that it is a name whatever it looks like. Its escapes are JSON's. @seldom */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  // A file that is sent to the port may begin with a byte-order mark.
  for (let rest = line.replace(/\t|\xef\xbb\xbf/g, ' ').trim(); rest;) {
    const end = rest.charAt(0) === '"' ? rest.replace(/\\./g, '__').indexOf('"', 1) + 1 : (rest + ' ').indexOf(' ');
    if (!end) refuse('a quote is not closed');
    // No command has this many, and each word takes time from the timers.
    if (words.push(rest.slice(0, end)) > MOST_WORDS) refuse('too many words');
    rest = rest.slice(end).trim();
  }
  return words;
}

/** @seldom */
export function nameIn(word: string): string {
  if (word.charAt(0) !== '"') return word;
  try {
    // One escape at a time, because on a board with Unicode `JSON.parse` gives a string that equals no string of bytes.
    return word
      .slice(1, -1)
      .replace(/\\u....|\\./g, (escape) => String.fromCharCode(JSON.parse('"' + escape + '"').charCodeAt(0)));
  } catch {
    return refuse('has a bad escape', word);
  }
}

/** The id in `7` or `#7`, and otherwise NaN. @seldom */
export function idIn(word: string): number {
  return parseDecimal(word.replace(/^#/, ''));
}
