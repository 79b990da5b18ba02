import { type Command, Option } from 'commander';
import { findBoard } from '../boards.ts';
import { counted } from '../counted.ts';
import { Emulator } from '../emulator/emulator.ts';
import { readImages } from '../emulator/images.ts';
import { runPaced } from '../emulator/pace.ts';
import { startScript } from '../emulator/script.ts';
import type { SquareWaveOptions } from '../emulator/square-wave.ts';
import { UserError } from '../errors.ts';
import { checkFitsBoard, createProgram } from '../flash/program.ts';
import type { Reporter } from '../flash/target.ts';
import { parseDuration, parseRate } from '../input/duration.ts';
import { serveConsole } from '../link/console-server.ts';
import { isUncaughtError } from '../link/lines.ts';
import { buildForBoard } from './build-for-board.ts';
import { asArgumentParser, portableOption } from './options.ts';
import { createReporter } from './reporter.ts';

const BOARD = findBoard('rp2040');
const HIGHEST_TCP_PORT = 65_535;

interface EmulateOptions {
  firmware: string;
  bootrom: string;
  for?: number;
  wave?: SquareWaveOptions[];
  listen?: number;
  portable?: boolean;
}

export function registerEmulate(program: Command): void {
  program
    .command('emulate')
    .description("run an application on Espruino's RP2040 firmware, in an emulator")
    .argument('[app]', 'a .ts or .js file; with --listen, leave it out for an empty board')
    .addOption(
      new Option('--firmware <file>', 'Espruino for RP2040_PICO, .uf2 or .bin')
        .env('ESPRUINO_RP2040')
        .makeOptionMandatory(),
    )
    .addOption(new Option('--bootrom <file>', 'the RP2040 boot ROM, .bin').env('RP2040_BOOTROM').makeOptionMandatory())
    .option('--for <duration>', 'emulated time to run for (default: until Ctrl-C)', asArgumentParser(parseDuration))
    .option(
      '--wave <pin=rate>',
      'drive a pin with a square wave, as in D2=32768Hz; may be repeated',
      asArgumentParser(addWave),
    )
    .option(
      '--listen <port>',
      'serve the console on this loopback port; 0 takes any free one',
      asArgumentParser(parseTcpPort),
    )
    .addOption(portableOption())
    .action(emulate);
}

function addWave(text: string, earlier: SquareWaveOptions[] = []): SquareWaveOptions[] {
  const [, name, rate] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new Error('The form is PIN=RATE, as in D2=32768Hz.');
  const pin = BOARD.pins.indexOf(name.toUpperCase());
  if (pin < 0) throw new Error(`The pins are ${BOARD.pins[0]} to ${BOARD.pins.at(-1)}.`);
  if (earlier.some((wave) => wave.pin === pin)) throw new Error(`${name} has a wave already.`);
  return [...earlier, { pin, hz: parseRate(rate) }];
}

function parseTcpPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > HIGHEST_TCP_PORT)
    throw new Error(`A port is a number from 0 to ${HIGHEST_TCP_PORT}.`);
  return Number(text);
}

async function emulate(app: string | undefined, options: EmulateOptions): Promise<void> {
  if (app === undefined && options.listen === undefined)
    throw new UserError('Give an application to run, or --listen.');
  const emulator = new Emulator(readImages(options.firmware, options.bootrom));
  const code = app === undefined ? undefined : await buildForBoard(app, BOARD, options.portable);
  if (code !== undefined) checkFitsBoard(createProgram(code), BOARD);
  const reporter = createReporter();
  let uncaughtErrors = 0;
  const onLine = (line: string): void => {
    if (isUncaughtError(line)) uncaughtErrors++;
    reporter.finish();
    if (line !== '') process.stdout.write(`${line}\n`, 'latin1');
  };
  emulator.runUntilReady();
  // With --listen the console belongs to whoever connects, and what they type is not the application's output.
  if (code !== undefined)
    startScript(emulator, code, { from: 'flash', onLine: options.listen === undefined ? onLine : undefined });
  for (const wave of options.wave ?? []) emulator.squareWave(wave);
  const summarise = recordActivity(emulator);
  await run(emulator, options, reporter).finally(reporter.finish);
  reporter.note(summarise());
  if (uncaughtErrors > 0) throw new UserError(`The application had ${counted(uncaughtErrors, 'uncaught error')}.`);
}

async function run(emulator: Emulator, { for: micros, listen }: EmulateOptions, reporter: Reporter): Promise<void> {
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort());
  const server = listen === undefined ? undefined : await serveConsole(emulator.usb, listen);
  if (server) reporter.note(`The console is on ${server.address}`);
  const realTime = server !== undefined || micros === undefined;
  const onProgress = realTime ? undefined : (fraction: number): void => reporter.progress('Emulating', fraction);
  await runPaced(emulator, { micros, realTime, onProgress, signal: interrupted.signal }).finally(() => server?.close());
}

/** Returns a function that sums up the run. Without the pins, a blinker would seem to do nothing. */
function recordActivity(emulator: Emulator): () => string {
  const [emulatedStart, hostStart] = [emulator.now, performance.now()];
  const changes = new Map<number, number>();
  emulator.onPinChange((pin) => changes.set(pin, (changes.get(pin) ?? 0) + 1));
  return () => {
    const [emulated, host] = [(emulator.now - emulatedStart) / 1e6, (performance.now() - hostStart) / 1e3];
    const pins = [...changes].map(([pin, count]) => `; ${BOARD.pins[pin]} changed ${counted(count, 'time')}`);
    return `Emulated ${emulated.toFixed(3)} s in ${host.toFixed(1)} s${pins.join('')}`;
  };
}
