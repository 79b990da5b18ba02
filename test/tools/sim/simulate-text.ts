import { join } from 'node:path';
import { simulate, type SimulatedBoard, type SimulateOptions } from 'tickwork/testing';
import { tempFolder } from '../../support/temp-folder.ts';

/** On one line with the source, so that line numbers are those of the source. */
export const IMPORTS =
  "import { after, every, hours, hz, ms, seconds, sleep, spawn, startWatchdog, uptime } from 'tickwork'; ";

export function simulateText(source: string, options?: SimulateOptions): Promise<SimulatedBoard> {
  return simulate(join(tempFolder({ 'app.ts': IMPORTS + source }), 'app.ts'), options);
}
