import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packageFile } from '../build/paths.ts';
import { registerAdd } from './add.ts';
import { registerBoards } from './boards.ts';
import { registerBuild } from './build.ts';
import { registerConsole } from './console.ts';
import { registerDev } from './dev.ts';
import { registerEmulate } from './emulate.ts';
import { registerFlash } from './flash.ts';
import { registerInit } from './init.ts';
import { registerRestore } from './restore.ts';
import { registerSelfTest } from './selftest.ts';
import { registerSim } from './sim.ts';
import { registerTop } from './top.ts';
import { registerZone } from './zone.ts';

/** The command line, with every command in the order of its help. */
export function createCli(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('tickwork')
    .description('A timer kernel for Espruino boards')
    .version(version, '--version');
  registerInit(program);
  registerAdd(program);
  registerSim(program);
  registerDev(program);
  registerBuild(program);
  registerFlash(program);
  registerRestore(program);
  registerConsole(program);
  registerTop(program);
  registerSelfTest(program);
  registerEmulate(program);
  registerZone(program);
  registerBoards(program);
  return program;
}
