import { basename } from 'node:path';
import type { Command } from 'commander';
import { MAX_TRIM_PPM } from '../../firmware/kernel/clock/trim.ts';
import { Terminal } from '../console/terminal.ts';
import { parseDate } from '../input/date.ts';
import { parseDuration } from '../input/duration.ts';
import { ACTIONS } from '../sim/actions.ts';
import { ANY_BOARD } from '../sim/any-board.ts';
import { prepareRun, type RunOptions } from '../sim/run.ts';
import { SimShell } from '../sim/sim-shell.ts';
import { capacityOf, checkTraceFile, writeTrace } from '../trace/file.ts';
import { Recorder } from '../trace/recorder.ts';
import { asArgumentParser, boardOption } from './options.ts';

const DEFAULT_DURATION = '1m';

interface SimOptions extends RunOptions {
  for?: number;
  console?: boolean;
  trace?: string;
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function parseClockError(text: string): number {
  const ppm = /^[+-]?[\d.]+$/.test(text) ? Number(text) : NaN;
  if (!(Math.abs(ppm) <= MAX_TRIM_PPM)) throw new Error(`It is a number of ppm, at most ${MAX_TRIM_PPM} either way.`);
  return ppm;
}

/** Adds the options that describe the world round a simulated board. */
export function addWorldOptions(command: Command): Command {
  return command
    .option(
      '--date <time>',
      'the time of day at power-on, as in "2027-01-01 06:30" (UTC) or now (default: 2026-01-01)',
      asArgumentParser(parseDate),
    )
    .option('--clock-error <ppm>', "how much too fast the board's own clock runs", asArgumentParser(parseClockError))
    .option('--wave <pin=rate>', 'drive a pin with a square wave, as in D2=32768Hz; may be repeated', collect)
    .option('--at <time action>', `as in "5s press BTN1"; may be repeated. An action is ${ACTIONS}`, collect)
    .option('--devices <file>', 'a .ts or .js file whose default export is the fake I2C, SPI and OneWire devices')
    .option('--pins', 'log each change of an output pin on standard error');
}

export function registerSim(program: Command): void {
  const command = program
    .command('sim')
    .description('run an application in virtual time')
    .argument('<app>', 'a .ts or .js file')
    .option(
      '--for <duration>',
      `virtual time to run for, as in 24h (default: ${DEFAULT_DURATION})`,
      asArgumentParser(parseDuration),
    )
    .addOption(boardOption().makeOptionMandatory(false).default(ANY_BOARD, 'the pins of every board'));
  addWorldOptions(command)
    .option(
      '--console',
      `take the console's commands from standard input, after --for if that is given; "advance 5s" lets time pass`,
    )
    .option('--trace <file>', 'save the run: a timeline for a .html name, otherwise Chrome trace JSON')
    .action(simulate);
}

async function simulate(app: string, options: SimOptions): Promise<void> {
  const { trace, console: hasConsole } = options;
  if (trace !== undefined) checkTraceFile(trace);
  const recorder = trace === undefined ? undefined : new Recorder(capacityOf(trace));
  const { simulation, output, log } = await prepareRun(app, options, {
    pace: hasConsole ? 'console' : 'single',
    recorder,
  });

  await simulation.advance(options.for ?? (hasConsole ? 0 : parseDuration(DEFAULT_DURATION)));
  output.settle();
  const obeyed = !hasConsole || (await new Terminal().run(new SimShell(simulation, () => output.settle())));
  log.summarise();
  if (trace !== undefined && recorder) output.note(writeTrace(trace, recorder.trace(basename(app))));

  const { stopped } = simulation;
  const wasCutShort = stopped !== undefined && (hasConsole || stopped.kind !== 'overrun');
  process.exitCode = log.hasErrors || wasCutShort || !obeyed ? 1 : 0;
}
