/** Turns what a user gave into one line that a board's console takes as it was meant. */
import { printable, showName } from './text.ts';

/** The commands whose first argument is a timer. */
export const TAKES_NAME = ['start', 'stop', 'restart', 'stats'];

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const WORD = new RegExp(`${QUOTED}|"[^]*|\\S+`, 'g');

export interface CommandLine {
  /** On one line, with no control characters and without `--json`. */
  line: string;
  json: boolean;
}

/** Any kind of space divides words here, such as the no-break space in text copied from a page. */
export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

export function parseLine(text: string): CommandLine {
  const all = wordsOf(text);
  const words = all.filter((word) => word.toLowerCase() !== '--json');
  return { line: printable(words.join(' ')), json: words.length < all.length };
}

/**
 * Joins a command that came as a program's arguments. One argument is a whole line. Among several, the shell has taken
 * the quotes off a name, so it gets them back if it needs them.
 */
export function joinArguments(args: readonly string[]): string {
  const [command = '', name, ...rest] = args;
  if (name === undefined || !TAKES_NAME.includes(command.toLowerCase())) return args.join(' ');
  const isOneWord = new RegExp(`^(?:${QUOTED}|[^\\s"]+)$`).test(name) && printable(name) === name;
  return [command, isOneWord ? name : showName(name), ...rest].join(' ');
}

export function isExit(text: string): boolean {
  return /^(exit|quit)$/i.test(text.trim());
}
