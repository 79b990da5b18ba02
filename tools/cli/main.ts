#!/usr/bin/env node
import { Command } from 'commander';
import { UserError } from '../errors.ts';
import { registerBoards } from './boards.ts';
import { registerBuild } from './build.ts';
import { registerConsole } from './console.ts';
import { registerEmulate } from './emulate.ts';
import { registerFlash } from './flash.ts';
import { registerInit } from './init.ts';
import { registerSelfTest } from './selftest.ts';
import { registerSim } from './sim.ts';
import { registerTop } from './top.ts';

const program = new Command('tickwork').description('A timer kernel for Espruino boards');
registerInit(program);
registerSim(program);
registerBuild(program);
registerFlash(program);
registerConsole(program);
registerTop(program);
registerSelfTest(program);
registerEmulate(program);
registerBoards(program);

// A reader such as `head` has seen all that it wants.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
