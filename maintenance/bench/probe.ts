import { fileURLToPath } from 'node:url';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { Emulator } from '../../tools/emulator/emulator.ts';
import type { Images } from '../../tools/emulator/images.ts';
import { startScript } from '../../tools/emulator/script.ts';

const ANSWER = '@result ';
const LIMIT_MICROS = 60e6;
const CYCLES_PER_MILLISECOND = 125_000;

/** One of the applications in probes/, running from flash on a fresh emulated board. */
export class Probe {
  readonly emulator: Emulator;
  private readonly lines: string[] = [];

  private constructor(images: Images, code: string) {
    this.emulator = new Emulator(images);
    startScript(this.emulator, code, { from: 'flash', onLine: (line) => this.lines.push(line) });
    this.emulator.run(500_000);
  }

  static async start(images: Images, name: string, portable = false): Promise<Probe> {
    const app = fileURLToPath(new URL(`probes/${name}.app.ts`, import.meta.url));
    return new Probe(images, (await buildApp({ app, board: findBoard('rp2040'), portable })).code);
  }

  /** Calls a method of the board's `probe` object, and runs until it answers. */
  ask<Answer = number>(method: string, ...args: unknown[]): Answer {
    const answer = (): string | undefined => this.lines.find((line) => line.includes(ANSWER));
    this.lines.length = 0;
    this.emulator.usb.write(`\x10probe.${method}(${JSON.stringify(args).slice(1, -1)});\n`);
    if (!this.emulator.runUntil(() => answer() !== undefined, LIMIT_MICROS)) {
      throw new Error(`probe.${method} gave no answer. The board printed:\n${this.lines.join('\n')}`);
    }
    return JSON.parse(answer()!.split(ANSWER)[1]) as Answer;
  }

  /** Closes the USB port, which lets the firmware sleep. Returns the milliseconds for which the core was awake. */
  runAsleep(micros: number): number {
    const { emulator } = this;
    emulator.usb.close();
    emulator.run(50_000);
    const before = emulator.busyCycles;
    emulator.run(micros);
    const awake = (emulator.busyCycles - before) / CYCLES_PER_MILLISECOND;
    emulator.usb.open();
    emulator.run(50_000);
    return awake;
  }
}
