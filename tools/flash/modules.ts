import { describe } from '../build/errors.ts';
import type { BoardModule } from '../build/result.ts';
import { UserError } from '../errors.ts';
import { BoardStorage } from './storage.ts';
import type { Target } from './target.ts';

/** Refuses a program that requires a module which is not in its script, in the firmware or in Storage. */
export async function checkModules({ repl }: Target, modules: readonly BoardModule[] = []): Promise<void> {
  if (modules.length === 0) return;
  const builtIn = (await repl.evaluate<string>('""+process.env.MODULES')).split(',');
  const storage = new BoardStorage(repl);
  const missing: BoardModule[] = [];
  for (const module of modules) {
    if (!builtIn.includes(module.name) && !(await storage.summarise(module.name))) missing.push(module);
  }
  if (missing.length === 0) return;
  const advice = 'The board was left alone. If the program can do without, use "flash --force".';
  throw new UserError([...missing.map(describeMissing), advice].join('\n'));
}

function describeMissing({ name, place }: BoardModule): string {
  const problem = `The module ${JSON.stringify(name)} is not in modules/, in the board's firmware or in its Storage.`;
  return describe(`${problem} Fetch it with "tickwork add ${name}".`, place);
}
