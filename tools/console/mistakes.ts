/** After a refusal, finds the command or the timer that the user most likely meant. */
import { nearest } from '../input/nearest.ts';
import { wordsOf } from './command-line.ts';
import { commandsOf } from './completion.ts';
import { ask, type Shell } from './rows.ts';
import { showName } from './text.ts';

async function namesIn(shell: Shell, command: string): Promise<string[]> {
  return (await ask(shell, command)).flatMap(({ name }) => (name === null ? [] : [String(name)]));
}

async function guessFor(shell: Shell, line: string, refusal: string): Promise<string | undefined> {
  const [command, word = ''] = wordsOf(line);
  const name = word.replace(/^"|"$/g, '');
  if (refusal.endsWith('is no command: try help')) return nearest(command, await commandsOf(shell));
  if (/^#?\d+$/.test(word)) return undefined;
  if (refusal.endsWith('is no timer: try list')) return nearest(name, await namesIn(shell, 'list'));
  if (refusal.endsWith('has no statistics')) return nearest(name, ['reset', ...(await namesIn(shell, 'stats'))]);
  return undefined;
}

/** The refusal of `line`, with a suggestion if there is one. Nothing is run on a guess. */
export async function withSuggestion(shell: Shell, line: string, refusal: string): Promise<string> {
  const guess = await guessFor(shell, line, refusal);
  const isNews = guess !== undefined && !wordsOf(line).slice(0, 2).includes(guess);
  return !isNews ? refusal : `${refusal.replace(/: try \w+$/, '')}. Did you mean ${showName(guess)}?`;
}
