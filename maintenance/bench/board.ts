import { Emulator } from '../../tools/emulator/emulator.ts';
import { ERASED, FLASH_BYTES, type Images } from '../../tools/emulator/images.ts';
import { UserError } from '../../tools/errors.ts';
import { quietly } from '../../tools/link/statements.ts';

/** A program makes a mark by toggling this pin. The host notes the time, so the board spends none on measuring. */
const MARK_PIN = 4;
export const MARK = `D${MARK_PIN}.toggle()`;

const CYCLES_PER_MILLISECOND = 125_000;
const LIMIT_MICROS = 120e6;
const ANSWER = '@answer ';

/** Where the RP2040 firmware has its Storage, and how a file there begins: with its size, and then its name. */
const STORAGE = { offset: 0x1c0000, nameOffset: 4, headerBytes: 32 };

/** A moment at which the program toggled the pin. Both are in milliseconds since power-up. */
export interface Mark {
  time: number;
  /** The part of that time for which the processor was awake. */
  awake: number;
}

/** A fresh emulated RP2040 that runs one program from flash. USB is closed, since the firmware sleeps only then. */
export class Board {
  readonly emulator: Emulator;
  private marks: Mark[] = [];
  private lines: string[] = [];

  constructor(images: Images, code: string) {
    const emulator = new Emulator({ ...images, firmware: withBootCode(images.firmware, code) });
    emulator.usb.close();
    emulator.usb.onLine((line) => this.lines.push(line));
    emulator.onPinChange((pin) => {
      if (pin === MARK_PIN)
        this.marks.push({ time: emulator.now / 1000, awake: emulator.busyCycles / CYCLES_PER_MILLISECOND });
    });
    this.emulator = emulator;
  }

  /** Runs until there are `count` marks since power-up, or since the last `ask` began, and returns them. */
  waitForMarks(count: number): Mark[] {
    if (this.emulator.runUntil(() => this.marks.length >= count, LIMIT_MICROS)) return this.marks.slice(0, count);
    throw new UserError(
      `The program made ${this.marks.length} of ${count} marks. It printed:\n${this.outputAtStart()}`,
    );
  }

  /** Evaluates an expression at the board's prompt. */
  ask<Answer = number>(expression: string): Answer {
    const { emulator } = this;
    const answer = (): string | undefined => this.lines.find((line) => line.includes(ANSWER));
    emulator.runUntilReady();
    [this.marks, this.lines] = [[], []];
    emulator.usb.open();
    emulator.usb.write(quietly(`print("${ANSWER}"+JSON.stringify([${expression}]))`));
    if (!emulator.runUntil(() => answer() !== undefined || this.hasThrown(), LIMIT_MICROS) || !answer()) {
      throw new UserError(`${expression} gave no answer. The board printed:\n${this.lines.join('\n')}`);
    }
    emulator.usb.close();
    return (JSON.parse(answer()!.split(ANSWER)[1]) as Answer[])[0];
  }

  blocksInUse(): number {
    return this.ask('process.memory().usage');
  }

  private hasThrown(): boolean {
    return this.lines.some((line) => line.includes('Uncaught'));
  }

  /** What a board prints is lost while USB is closed, so this starts the program again with it open. */
  private outputAtStart(): string {
    this.emulator.usb.open();
    this.emulator.usb.write(quietly('load()'));
    this.emulator.run(1e6);
    return this.lines.join('\n');
  }
}

/** Puts the program straight into the image of the flash, which spares the emulation of an upload. */
function withBootCode(firmware: Uint8Array, code: string): Buffer {
  const flash = Buffer.alloc(FLASH_BYTES, ERASED);
  flash.set(firmware);
  const file = flash.subarray(STORAGE.offset).fill(0, 0, STORAGE.headerBytes);
  file.writeUInt32LE(file.write(code, STORAGE.headerBytes));
  file.write('.bootcde', STORAGE.nameOffset);
  return flash;
}
