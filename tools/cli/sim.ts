import { basename } from 'node:path';
import type { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { parseDate } from '../../firmware/console/date.ts';
import { parseDuration } from '../../firmware/console/duration.ts';
import { MAX_TRIM_PPM } from '../../firmware/kernel/trim.ts';
import { DEFAULT_WALL_CLOCK } from '../../hal/mock/mock-hal.ts';
import { Terminal } from '../console/terminal.ts';
import { messageOf } from '../errors.ts';
import { ANY_BOARD } from '../sim/any-board.ts';
import { SimOutput } from '../sim/output.ts';
import { RunLog } from '../sim/run-log.ts';
import { SimShell } from '../sim/sim-shell.ts';
import { Simulation } from '../sim/simulation.ts';
import { ACTIONS, scheduleStimulus, startWave } from '../sim/stimulus.ts';
import { capacityOf, checkTraceFile, writeTraceFile } from '../trace/file.ts';
import { Recorder } from '../trace/recorder.ts';
import { asArgumentParser, boardOption } from './options.ts';

const DEFAULT_DURATION = '1m';

interface SimOptions {
  board: BoardProfile;
  for?: number;
  date?: number;
  clockError?: number;
  at?: string[];
  wave?: string[];
  pins?: boolean;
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

export function registerSim(program: Command): void {
  program
    .command('sim')
    .description('run an application in virtual time')
    .argument('<app>', 'a .ts or .js file')
    .option(
      '--for <duration>',
      `virtual time to run for, as in 24h (default: ${DEFAULT_DURATION})`,
      asArgumentParser(parseDuration),
    )
    .addOption(boardOption().makeOptionMandatory(false).default(ANY_BOARD, 'the pins of every board'))
    .option('--date <time>', 'the time of day at power-on (default: 2026-01-01T00:00:00Z)', asArgumentParser(parseDate))
    .option('--clock-error <ppm>', "how much too fast the board's own clock runs", asArgumentParser(parseClockError))
    .option('--wave <pin=rate>', 'drive a pin with a square wave, as in D2=32768Hz; may be repeated', collect)
    .option('--at <time action>', `as in "5s press BTN1"; may be repeated. An action is ${ACTIONS}`, collect)
    .option('--pins', 'log each change of an output pin on standard error')
    .option(
      '--console',
      `take the console's commands from standard input, after --for if that is given; "advance 5s" lets time pass`,
    )
    .option('--trace <file>', 'save the expiries: a timeline for a .html name, otherwise Chrome trace JSON')
    .action(simulate);
}

async function simulate(app: string, options: SimOptions): Promise<void> {
  // A board's time zone is UTC until it is told otherwise.
  process.env.TZ = 'UTC';
  const duration = options.for ?? (options.console ? 0 : parseDuration(DEFAULT_DURATION));
  if (options.trace !== undefined) checkTraceFile(options.trace);
  const trace =
    options.trace === undefined
      ? undefined
      : { path: options.trace, recorder: new Recorder(capacityOf(options.trace)) };
  const output = new SimOutput();
  const simulation: Simulation = new Simulation({
    profile: options.board,
    wallClock: options.date ?? DEFAULT_WALL_CLOCK,
    clockErrorPpm: options.clockError ?? 0,
    onPrint: (text) => output.print(text),
    onSerial: (port, text) => log.serial(port, text),
    onPin: (wire) => options.pins && log.event(`${wire.name} = ${wire.level}`),
    onExpiry: (expiry) => {
      log.expiries++;
      trace?.recorder.record(expiry);
    },
    onUncaught: (description, name) => log.uncaught(description, name),
    onProgress: () => log.progress(simulation.target),
    onOverrun: overrun,
    console: options.console,
  });
  for (const wave of options.wave ?? []) startWave(simulation, wave);
  for (const stimulus of options.at ?? []) scheduleStimulus(simulation, stimulus);
  await simulation.load(app);
  const log: RunLog = new RunLog(simulation, output);

  function finish(): number {
    log.summarise();
    try {
      if (trace) output.note(writeTraceFile(trace.path, trace.recorder.events(), basename(app), trace.recorder.total));
    } catch (error) {
      // This may run inside the application's own loop, which would catch what was thrown.
      output.note(`error: ${messageOf(error)}`);
      return 1;
    }
    return log.errors || simulation.watchdogReset ? 1 : 0;
  }

  function overrun(): never {
    if (options.console)
      output.note('error: The application is in a loop that never yields, so its console cannot answer.');
    process.exit(finish() || (options.console ? 1 : 0));
  }

  await simulation.advance(duration);
  output.settle();
  const succeeded = !options.console || (await new Terminal().run(new SimShell(simulation, () => output.settle())));
  process.exitCode = finish() || (succeeded ? 0 : 1);
}
