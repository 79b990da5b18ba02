import type { Emulator } from '../../../tools/emulator/emulator.ts';
import type { SquareWave } from '../../../tools/emulator/square-wave.ts';
import { quietly, writeFileStatements } from '../../../tools/link/statements.ts';
import { ANNOUNCE, WiredBoard } from './board.ts';

const STEP_MICROS = 1000;

/** A Raspberry Pi Pico on the emulator behind `tickwork emulate`, with its USB console open. */
export class Rp2040Board extends WiredBoard {
  private readonly waves = new Map<string, SquareWave>();

  constructor(readonly emulator: Emulator) {
    super();
    emulator.usb.onData((text) => this.deliver(text));
    emulator.onPinChange((pin, isHigh) => this.pinChanges.push({ pin: `D${pin}`, isHigh, seconds: this.now }));
    emulator.runUntilReady();
  }

  get now(): number {
    return this.emulator.now / 1e6;
  }

  write(text: string): void {
    this.emulator.usb.write(text);
  }

  setPin(pin: string, isHigh: boolean): void {
    this.emulator.setPin(Number(pin.slice(1)), isHigh);
  }

  setWave(pin: string, hz: number): void {
    this.waves.get(pin)?.stop();
    if (hz > 0) this.waves.set(pin, this.emulator.squareWave({ pin: Number(pin.slice(1)), hz }));
  }

  async powerCycle(): Promise<void> {
    this.emulator.powerCycle();
  }

  protected async step(until: number): Promise<void> {
    this.emulator.run(Math.min(STEP_MICROS, until * 1e6 - this.emulator.now));
  }

  protected async save(code: string): Promise<string> {
    this.write(writeFileStatements('.bootcde', Buffer.from(code)).map(quietly).join(''));
    return `${ANNOUNCE}load();`;
  }

  protected async release(): Promise<void> {}
}
