/** Runs before the application in the simulator: the usual boot, and a way in for the simulator's own console and trace. */
import { execute, prepare } from '../firmware/console/execute.ts';
import { observe } from '../firmware/kernel/observe.ts';
import { readFile, writeFile, later, millis } from '../hal/espruino/services.ts';
import { simulator } from '../hal/sim/simulator.ts';
import './prelude.ts';

const platform = { later, millis, readFile, writeFile };

const kernel = {
  observe,
  prepareConsole: (): void => prepare(platform),
  execute: (line: string, write: (text: string) => void): (() => boolean) => execute(line, write, platform),
};

export type SimulatedKernel = typeof kernel;

simulator().connect(kernel);
