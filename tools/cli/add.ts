import type { Command } from 'commander';
import { addModules } from '../modules/add.ts';
import { DEFAULT_ADDRESSES, openOrigin } from '../modules/origins.ts';

interface Options {
  from?: string;
  force?: boolean;
  allowMissing?: boolean;
}

export function registerAdd(program: Command): void {
  program
    .command('add')
    .description('download an Espruino module, and those that it requires, into modules/')
    .argument('<modules...>', 'the name that require() is given, such as DS18B20')
    .option('--from <url-or-folder>', `where to look, in place of ${DEFAULT_ADDRESSES.join(' and ')}`)
    .option('--force', 'replace a named module whose file in modules/ is different')
    .option('--allow-missing', 'go on without a required module that cannot be found')
    .action(async (names: string[], { from, ...options }: Options) => {
      const origins = await Promise.all((from === undefined ? DEFAULT_ADDRESSES : [from]).map(openOrigin));
      console.log((await addModules(names, { ...options, folder: 'modules', origins })).join('\n'));
    });
}
