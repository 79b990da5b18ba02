import { type Command, Option } from 'commander';
import { findBoard } from '../boards.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import { Emulator } from '../emulator/emulator.ts';
import { readImages } from '../emulator/images.ts';
import { runPaced } from '../emulator/pace.ts';
import { startScript } from '../emulator/script.ts';
import type { SquareWaveOptions } from '../emulator/square-wave.ts';
import { parseStimulus, pinNumber, scheduleStimuli, type Stimulus, waveFromStart } from '../emulator/stimuli.ts';
import { UserError } from '../errors.ts';
import { rememberFlashed } from '../flash/flashed.ts';
import { createOutputPrinter } from '../flash/output-mapper.ts';
import { checkFitsBoard, createProgram } from '../flash/program.ts';
import type { Reporter } from '../flash/target.ts';
import { parseDuration, parseRate } from '../input/duration.ts';
import { serveConsole } from '../link/console-server.ts';
import { isUncaughtError } from '../link/lines.ts';
import { buildAndAnnounce } from './build-for-board.ts';
import { interruptSignal } from './interrupt.ts';
import { asArgumentParser, minifyOption, portableOption } from './options.ts';
import { createReporter } from './reporter.ts';

const BOARD = findBoard('rp2040');
const HIGHEST_TCP_PORT = 65_535;

interface EmulateOptions {
  firmware: string;
  bootrom: string;
  for?: number;
  wave?: SquareWaveOptions[];
  at?: Stimulus[];
  listen?: number;
  portable?: boolean;
  minify: boolean;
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
      '--at <time action>',
      'as in "1s set D2 1"; may be repeated. An action is set PIN LEVEL, press PIN, wave PIN RATE|off or send PORT TEXT',
      asArgumentParser((text, earlier: Stimulus[] = []) => [...earlier, parseStimulus(text)]),
    )
    .option(
      '--listen <port>',
      'serve the console on this loopback port; 0 takes any free one',
      asArgumentParser(parseTcpPort),
    )
    .addOption(portableOption())
    .addOption(minifyOption())
    .action(emulate);
}

function addWave(text: string, earlier: SquareWaveOptions[] = []): SquareWaveOptions[] {
  const [, name, rate] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new Error('The form is PIN=RATE, as in D2=32768Hz.');
  const pin = pinNumber(name.trim().toUpperCase());
  if (earlier.some((wave) => wave.pin === pin)) throw new Error(`${name} has a wave already.`);
  return [...earlier, { pin, hz: parseRate(rate) }];
}

function parseTcpPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > HIGHEST_TCP_PORT)
    throw new Error(`A port is a number from 0 to ${HIGHEST_TCP_PORT}.`);
  return Number(text);
}

async function emulate(app: string | undefined, options: EmulateOptions): Promise<void> {
  const { listen, portable, minify, wave = [], at = [] } = options;
  if (app === undefined && listen === undefined) throw new UserError('Give an application to run, or --listen.');
  const emulator = new Emulator(readImages(options.firmware, options.bootrom));
  const built = app === undefined ? undefined : await buildAndAnnounce({ app, board: BOARD, portable, minify });
  if (built) checkFitsBoard(createProgram(built), BOARD);
  const reporter = createReporter();
  emulator.runUntilReady();
  let uncaughtErrors = 0;
  if (built && listen !== undefined) {
    // The console belongs to whoever connects, and what they type is not the application's output.
    startScript(emulator, built.code, { from: 'flash' });
    rememberFlashed(built, 'storage');
  } else if (built) {
    const print = createOutputPrinter(built);
    const onLine = (line: string): void => {
      if (isUncaughtError(line)) uncaughtErrors++;
      reporter.finish();
      print(line);
    };
    startScript(emulator, built.code, { from: 'flash', onLine });
  }
  scheduleStimuli(emulator, [...wave.map(({ pin, hz }) => waveFromStart(pin, hz)), ...at]);
  logSerial(emulator, reporter);
  const summarise = recordActivity(emulator);
  await run(emulator, options, reporter).finally(reporter.finish);
  reporter.note(summarise());
  if (uncaughtErrors > 0) throw new UserError(`The application had ${counted(uncaughtErrors, 'uncaught error')}.`);
}

/** In the form that `sim` has. */
function logSerial(emulator: Emulator, reporter: Reporter): void {
  const start = emulator.now;
  emulator.serial1.onLine((line) => {
    const text = printable(Buffer.from(line, 'latin1').toString());
    reporter.note(`[${((emulator.now - start) / 1e6).toFixed(6)}s] Serial1: ${text}`);
  });
}

async function run(emulator: Emulator, { for: micros, listen }: EmulateOptions, reporter: Reporter): Promise<void> {
  const signal = interruptSignal();
  const server = listen === undefined ? undefined : await serveConsole(emulator.usb, listen);
  if (server) reporter.note(`The console is on ${server.address}`);
  const realTime = server !== undefined || micros === undefined;
  const onProgress = realTime ? undefined : (fraction: number): void => reporter.progress('Emulating', fraction);
  await runPaced(emulator, { micros, realTime, onProgress, signal }).finally(() => server?.close());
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
