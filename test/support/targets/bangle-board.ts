import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { compileFunction } from 'node:vm';
import { BANGLE_2 } from '../../../boards/bangle2.ts';
import { ANNOUNCE, Board } from './board.ts';

/** The scripts of the Web IDE's page, in its order. They share one scope. */
const SCRIPTS = ['emulator_banglejs2.js', 'emu_banglejs2.js', 'common.js'];
const EPILOGUE = `jsRXCallback = onByte;
  return { flashMemory, jsInit, jsIdle, jsTransmitString, isLoaded: () => Module.calledRun };`;

const START_MS = Date.UTC(2027, 0, 1);
/** The emulator counts no cycles, so it is reading the clock that takes time. Otherwise a busy wait would never end. */
const CLOCK_READ_MS = 0.02;
const LONGEST_STEP_MS = 1000;

interface Page {
  readonly flashMemory: Uint8Array;
  jsInit(): void;
  jsIdle(): void;
  jsTransmitString(text: string): void;
  isLoaded(): boolean;
}

/** The Web IDE's Bangle.js 2 emulator, which is Espruino compiled to JavaScript, on a virtual clock. */
export class BangleBoard extends Board {
  private page!: Page;
  private elapsedMs = 0;
  private stepBeganMs = 0;
  private input = '';
  /** The page has one timer, which runs Espruino's idle loop. */
  private wakeUp?: { atMs: number; action: () => void };

  static async start(folder: string): Promise<BangleBoard> {
    const board = new BangleBoard(folder);
    await board.openPage();
    return board;
  }

  private constructor(private readonly folder: string) {
    super();
  }

  get now(): number {
    return this.elapsedMs / 1000;
  }

  write(text: string): void {
    this.input += text;
  }

  /** As on a watch, the application does not start by itself. */
  powerCycle(): Promise<void> {
    return this.openPage(this.page.flashMemory);
  }

  protected async step(until: number): Promise<void> {
    const { input, wakeUp } = this;
    if (input !== '') {
      this.input = '';
      this.stepBeganMs = this.elapsedMs;
      this.page.jsTransmitString(input);
    } else if (wakeUp && wakeUp.atMs <= until * 1000) {
      this.stepBeganMs = this.elapsedMs = Math.max(this.elapsedMs, wakeUp.atMs);
      wakeUp.action();
    } else {
      this.elapsedMs = Math.max(this.elapsedMs, until * 1000);
    }
  }

  /** The firmware makes a file that begins with a mark, and its bytes are put straight into flash. */
  protected async save(code: string): Promise<string> {
    // Loading a file prints the banner, so the announcement has to come from the file itself.
    const bytes = Buffer.from(ANNOUNCE + code);
    const name = JSON.stringify(BANGLE_2.programFile);
    const mark = `@file ${Math.round(this.elapsedMs)}`;
    await this.ask(`require("Storage").write(${name},"${mark}",0,${bytes.length})`);
    const flash = Buffer.from(this.page.flashMemory.buffer);
    flash.set(bytes, flash.lastIndexOf(mark));
    return `load(${name});`;
  }

  protected async release(): Promise<void> {
    this.wakeUp = undefined;
  }

  private async openPage(flash?: Uint8Array): Promise<void> {
    const source = SCRIPTS.map((name) => readFileSync(join(this.folder, name), 'utf8'));
    const globals = this.pageGlobals();
    this.page = compileFunction([...source, EPILOGUE].join('\n'), Object.keys(globals))(...Object.values(globals));
    while (!this.page.isLoaded()) await nextTurn();
    if (flash) this.page.flashMemory.set(flash);
    this.stepBeganMs = this.elapsedMs;
    this.page.jsInit();
    this.page.jsIdle();
  }

  private readClock(): number {
    this.elapsedMs += CLOCK_READ_MS;
    // Nothing else can end an endless loop, because the emulator runs in the test's own thread.
    if (this.elapsedMs - this.stepBeganMs > LONGEST_STEP_MS) {
      throw new Error(`The program did not yield within ${LONGEST_STEP_MS} ms. Output:\n${this.lines.join('\n')}`);
    }
    return START_MS + Math.floor(this.elapsedMs);
  }

  private pageGlobals(): Record<string, unknown> {
    const readClock = (): number => this.readClock();
    return {
      require: createRequire(import.meta.url),
      __dirname: this.folder,
      Date: class extends Date {
        static override now = readClock;
      },
      setTimeout: (action: () => void, delayMs: number) => (this.wakeUp = { atMs: this.elapsedMs + delayMs, action }),
      clearTimeout: () => (this.wakeUp = undefined),
      onByte: (byte: number) => this.deliver(String.fromCharCode(byte)),
      onConsoleOutput: () => undefined,
      jsUpdateGfx: () => undefined,
    };
  }
}
