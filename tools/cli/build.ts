import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { mixUpHint } from '../boards.ts';
import { messageOf, UserError } from '../errors.ts';
import { checkFitsBoard, createProgram } from '../flash/program.ts';
import { type Built, mapFileOf, writeBuilt } from '../positions/positions.ts';
import { buildAndAnnounce, buildModuleAndAnnounce } from './build-for-board.ts';
import { boardOption, minifyOption, portableOption } from './options.ts';

/** Under any other ending, Espruino's uploaders minify a module again, and their minifier breaks it. */
const MODULE_FILE = 'tickwork.min.js';

interface BuildOptions {
  board: BoardProfile;
  out?: string;
  module?: boolean;
  portable?: boolean;
  minify: boolean;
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
    .addOption(minifyOption())
    .action(build);
}

async function build(app: string | undefined, { out, module, ...target }: BuildOptions): Promise<void> {
  const { board } = target;
  if (app === undefined && !module) throw new UserError('Give an application to build, or --module.');
  if (app !== undefined && module)
    throw new UserError(`--module builds the kernel alone. Leave out ${app}, or --module.`);
  const path = out ?? join('dist', app === undefined ? MODULE_FILE : `${parse(app).name}.${board.id}.js`);
  if (app !== undefined && isSameFile(app, path))
    throw new UserError(`--out would overwrite the application itself, ${app}.`);
  const built = await (app === undefined ? buildModuleAndAnnounce(target) : buildAndAnnounce({ app, ...target }));
  const source = built.files.find((file) => isSameFile(file, path) || isSameFile(file, mapFileOf(path)));
  if (source) throw new UserError(`--out would overwrite ${source}, which is a part of the application.`);
  checkFitsBoard(createProgram(built.code), board);
  writeScript(path, built);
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

function writeScript(path: string, built: Built): void {
  try {
    // A device or a pipe, such as /dev/stdout, has no place beside it for a map.
    if (existsSync(path) && !statSync(path).isFile()) writeFileSync(path, `${built.code}\n`);
    else writeBuilt(path, built);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
