import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { mixUpHint } from '../boards.ts';
import { messageOf, UserError } from '../errors.ts';
import { checkFitsBoard, createProgram } from '../flash/program.ts';
import { buildForBoard, buildModuleForBoard } from './build-for-board.ts';
import { boardOption, portableOption } from './options.ts';

/** Under any other ending, Espruino's uploaders minify a module again, and their minifier breaks it. */
const MODULE_FILE = 'tickwork.min.js';

interface BuildOptions {
  board: BoardProfile;
  out?: string;
  module?: boolean;
  portable?: boolean;
}

export function registerBuild(program: Command): void {
  program
    .command('build')
    .description('build one script that any Espruino uploader can send')
    .argument('[app]', 'a .ts or .js file; leave it out with --module')
    .addOption(boardOption())
    .option(
      '--out <file>',
      `where to write the script (default: dist/APP.BOARD.js, or dist/${MODULE_FILE} with --module)`,
    )
    .option('--module', 'build the kernel alone, as a module for require("tickwork") in the Web IDE')
    .addOption(portableOption())
    .action(build);
}

async function build(app: string | undefined, { board, out, module, portable }: BuildOptions): Promise<void> {
  if (app === undefined && !module) throw new UserError('Give an application to build, or --module.');
  if (app !== undefined && module)
    throw new UserError(`--module builds the kernel alone. Leave out ${app}, or --module.`);
  const path = out ?? join('dist', app === undefined ? MODULE_FILE : `${parse(app).name}.${board.id}.js`);
  if (app !== undefined && isSameFile(app, path))
    throw new UserError(`--out would overwrite the application itself, ${app}.`);
  const code = await (app === undefined ? buildModuleForBoard(board, portable) : buildForBoard(app, board, portable));
  checkFitsBoard(createProgram(code), board);
  writeScript(path, code);
  console.error(`Wrote ${path}`);
  // No board is here to say that it is the other Pico.
  const hint = mixUpHint(board);
  if (hint) console.error(`note: ${hint}`);
}

function isSameFile(first: string, second: string): boolean {
  if (!existsSync(first) || !existsSync(second)) return false;
  const [one, other] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
  return one.dev === other.dev && one.ino === other.ino;
}

function writeScript(path: string, code: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${code}\n`);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
