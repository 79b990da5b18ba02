/** Runs before the application in the simulator: the usual boot, and a way in for the simulator's own console and trace. */
import { execute } from '../firmware/console/execute.ts';
import type { Reply } from '../firmware/console/execute.ts';
import { prepare } from '../firmware/console/prepare.ts';
import { observe } from '../firmware/kernel/timers/observe.ts';
import { board } from '../hal/espruino/services.ts';
import { simulator } from '../hal/sim/simulator.ts';
import './prelude.ts';

const kernel = {
  observe,
  prepareConsole: (): void => prepare(board()),
  execute: (line: string): Reply => execute(line, board()),
};

export type SimulatedKernel = typeof kernel;

simulator().connect(kernel);
