import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { findBoard, mixUpHint } from '../boards.ts';
import { initProject, type InitResult } from '../init/init.ts';
import { boardOption } from './options.ts';

export function registerInit(program: Command): void {
  program
    .command('init')
    .description('write a starter project, overwriting nothing')
    .argument('[folder]', 'where to put it', '.')
    .addOption(boardOption().makeOptionMandatory(false).default(findBoard('pico'), 'pico'))
    .action(init);
}

function init(folder: string, { board }: { board: BoardProfile }): void {
  const { files, missing } = initProject(folder, board);
  for (const { name, outcome } of files) console.log(`${outcome.padEnd('completed'.length)} ${name}`);
  const steps = [...setupCommands(missing), 'npm test', 'npm run sim', 'npm run flash'];
  console.log(`\nNext${folder === '.' ? '' : `, in ${folder}`}:\n${steps.map((step) => `  ${step}`).join('\n')}`);
  const hint = mixUpHint(board);
  if (hint) console.log(`\nThe scripts in package.json name the board. ${hint}`);
}

function setupCommands({ scripts, packages }: InitResult['missing']): string[] {
  const settings = Object.entries(scripts).map(([name, script]) => `npm pkg set "scripts.${name}=${script}"`);
  const specifiers = Object.entries(packages).map(([name, specifier]) => `"${name}@${specifier}"`);
  return [...settings, specifiers.length > 0 ? `npm install --save-dev ${specifiers.join(' ')}` : 'npm install'];
}
