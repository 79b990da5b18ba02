import { describe } from 'vitest';
import { Emulator } from '../../tools/emulator/emulator.ts';
import { readImages } from '../../tools/emulator/images.ts';
import { runScript, SCRIPT_DONE } from '../../tools/emulator/script.ts';
import { type Console, type ConsoleServer, serveConsole } from '../../tools/link/console-server.ts';
import { splitLines } from '../../tools/link/lines.ts';
import { quietly, SCRIPT_STARTS, type ScriptLocation } from '../../tools/link/statements.ts';
import { LinuxBoard } from './linux-board.ts';

const { ESPRUINO_BIN = '', ESPRUINO_RP2040 = '', RP2040_BOOTROM = '' } = process.env;

const hasLinux = ESPRUINO_BIN !== '';
const hasRp2040 = ESPRUINO_RP2040 !== '' && RP2040_BOOTROM !== '';

export function describeOnLinux(name: string, suite: () => void): void {
  describe.skipIf(!hasLinux)(`${name}, on the Linux interpreter (needs ESPRUINO_BIN)`, suite);
}

export function describeOnRp2040(name: string, suite: () => void): void {
  describe.skipIf(!hasRp2040)(`${name}, on the emulated RP2040 (needs ESPRUINO_RP2040 and RP2040_BOOTROM)`, suite);
}

export interface RunOptions {
  /** By default `ram`. */
  readonly from?: ScriptLocation;
  /** How long to wait for `@done`: host time on Linux, emulated time on the RP2040. */
  readonly limitSeconds?: number;
}

export interface Device {
  readonly boardId: 'linux' | 'rp2040';
  run(code: string, options?: RunOptions): Promise<string[]>;
}

/** Declares the same suite for each real target. */
export function describeOnDevices(name: string, suite: (device: Device) => void): void {
  describeOnLinux(name, () => suite({ boardId: 'linux', run: runOnLinux }));
  describeOnRp2040(name, () => suite({ boardId: 'rp2040', run: runOnRp2040 }));
}

/** Runs a script on a fresh interpreter, and returns the lines before `@done`, empty ones aside. */
export async function runOnLinux(
  code: string,
  { from = 'ram', limitSeconds = 60 }: RunOptions = {},
): Promise<string[]> {
  const board = new LinuxBoard();
  try {
    const output = linesUntil(board, (line) => line === SCRIPT_DONE, limitSeconds);
    const script = board.share(code);
    const start = from === 'ram' ? `eval(${script});` : `require("Storage").write(".bootcde",${script});load();`;
    board.write(quietly(`print("${SCRIPT_STARTS}");${start}`));
    const lines = await output;
    return lines.slice(lines.findIndex((line) => line.endsWith(SCRIPT_STARTS)) + 1, -1);
  } finally {
    await board.close();
  }
}

/** Runs a script on a fresh board, and returns the lines before `@done`, empty ones aside. */
export async function runOnRp2040(
  code: string,
  { from, limitSeconds = 20, onLine }: RunOptions & { onLine?: (line: string, emulator: Emulator) => void } = {},
): Promise<string[]> {
  const emulator = createEmulator();
  return runScript(emulator, code, {
    from,
    limitMicros: limitSeconds * 1e6,
    onLine: (line) => onLine?.(line, emulator),
  });
}

export function createEmulator(): Emulator {
  return new Emulator(readImages(ESPRUINO_RP2040, RP2040_BOOTROM));
}

/** The lines that a console prints from now on, empty ones aside, up to and with the first that `isLast` accepts. */
export function linesUntil(console: Console, isLast: (line: string) => boolean, limitSeconds = 60): Promise<string[]> {
  const lines: string[] = [];
  return new Promise((resolve, reject) => {
    const limit = setTimeout(() => {
      stopListening();
      reject(new Error(`The awaited line did not come within ${limitSeconds} s. Output:\n${lines.join('\n')}`));
    }, limitSeconds * 1000);
    const stopListening = console.onData(
      splitLines((line) => {
        if (line !== '') lines.push(line);
        if (!isLast(line)) return;
        clearTimeout(limit);
        stopListening();
        resolve([...lines]);
      }),
    );
  });
}

/** A running board with its console on a loopback port. */
export interface Bridge extends ConsoleServer {
  readonly console: Console;
  /** A power cycle. Storage and the address are kept. */
  restart(): Promise<void>;
}

export async function startLinuxBridge(): Promise<Bridge> {
  const board = new LinuxBoard();
  const server = await serveConsole(board);
  return {
    ...server,
    console: board,
    restart: () => board.restart(),
    close: () => server.close().then(() => board.close()),
  };
}

export async function startRp2040Bridge(): Promise<Bridge & { emulator: Emulator }> {
  const emulator = createEmulator();
  emulator.runUntilReady();
  const server = await serveConsole(emulator.usb);
  const running = setInterval(() => emulator.run(5000), 1);
  return {
    ...server,
    emulator,
    console: emulator.usb,
    restart: async () => emulator.powerCycle(),
    close(): Promise<void> {
      clearInterval(running);
      return server.close();
    },
  };
}
