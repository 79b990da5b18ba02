/** What Tab offers. The commands come from the console's own help, and the names from its list. */
import { TAKES_NAME } from './command-line.ts';
import { ask, type Shell, type TimerRow } from './rows.ts';
import { showName } from './text.ts';

/** The lower-case words of a usage, as in `trace on/off/dump`. Capitals stand for values. */
function keywordsOf(usage: string): string[] {
  return usage.split(/[\s/[\]]+/).filter((word) => /^[a-z]+$/.test(word));
}

async function usagesOf(shell: Shell): Promise<string[][]> {
  return (await ask(shell, 'help')).map((row) => keywordsOf(String(row.usage)));
}

export async function commandsOf(shell: Shell): Promise<string[]> {
  return [...(await usagesOf(shell)).map(([name]) => name), 'exit'];
}

async function candidatesAfter(shell: Shell, command: string | undefined): Promise<string[]> {
  if (command === undefined) return commandsOf(shell);
  const keywords = (await usagesOf(shell)).find(([name]) => name === command)?.slice(1) ?? [];
  const timers = TAKES_NAME.includes(command) ? await ask<TimerRow>(shell, 'list') : [];
  return [...keywords, ...timers.map(({ id, name }) => (name === null ? String(id) : showName(name)))];
}

/** The completions of the line's last word, and that word, as `readline` wants them. */
export async function complete(shell: Shell, line: string): Promise<[string[], string]> {
  const [, command, word = line.trimStart()] = /^\s*(\S+)\s+(.*)$/.exec(line) ?? [];
  // Only a command and its first argument can be completed.
  if (/^[^"].*\s/.test(word)) return [[], word];
  const candidates = new Set(await candidatesAfter(shell, command?.toLowerCase()));
  return [[...candidates].filter((candidate) => candidate.startsWith(word)).map((candidate) => `${candidate} `), word];
}
