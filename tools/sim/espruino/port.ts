import type { Wire } from '../hardware/wire.ts';
import type { Machine } from './machine.ts';

const INPUT_MODES = ['analog', 'input', 'input_pullup', 'input_pulldown'];
const MODES = [...INPUT_MODES, 'output', 'opendrain', 'opendrain_pullup', 'af_output', 'af_opendrain'];

/** The chip's side of one wire. Until the program sets a mode, each use sets the one that it needs. */
export class Port {
  readonly wire: Wire;
  mode = 'input';

  private readonly machine: Machine;
  private isAutomatic = true;
  /** What was written while it was an input. */
  private latched?: number;
  private pulsesEndAt = 0;

  constructor(wire: Wire, machine: Machine) {
    this.wire = wire;
    this.machine = machine;
  }

  setMode(mode = 'auto', staysAutomatic = false): void {
    if (mode !== 'auto' && !MODES.includes(mode)) throw new Error('Unknown pin mode');
    this.isAutomatic = mode === 'auto' || staysAutomatic;
    if (mode === 'auto') return;
    this.mode = mode;
    if (/_pull(up|down)$/.test(mode)) this.wire.pull(mode.endsWith('up') ? 1 : 0);
    if (this.latched !== undefined && !INPUT_MODES.includes(mode)) this.drive(this.latched);
  }

  read(): boolean {
    this.listenAs('input');
    return this.wire.read();
  }

  readAnalog(): number {
    this.listenAs('analog');
    return this.wire.level;
  }

  write(value: unknown): void {
    if (this.isAutomatic) this.mode = 'output';
    this.drive(value ? 1 : 0);
  }

  writeAnalog(level: number, options?: { freq?: number }): void {
    if (this.isAutomatic) this.mode = 'af_output';
    this.drive(Math.min(1, Math.max(0, level)) || 0, options?.freq);
  }

  /** Pulses wait for the ones before them, and a length of 0 makes the program wait for them all. */
  pulse(value: unknown, millis: number | ArrayLike<number>): void {
    const { hardware, realm } = this.machine;
    const { board } = hardware;
    if (typeof millis !== 'object' && !(millis >= 0)) throw new Error('Pulse Time is less than 0 or not a number');
    if (this.pulsesEndAt <= board.time) {
      this.pulsesEndAt = board.time;
      this.write(value);
    }
    if (millis === 0) return board.stall(this.pulsesEndAt - board.time);
    (typeof millis === 'object' ? Array.from(millis) : [millis]).forEach((length, index) => {
      if (!(length > 0)) return;
      this.pulsesEndAt += length * 1000;
      board.scheduleInHardware(this.pulsesEndAt, () => realm.isHalted || this.write(index % 2 ? value : !value));
    });
  }

  private drive(level: number, pwmHz?: number): void {
    this.latched = INPUT_MODES.includes(this.mode) ? level : undefined;
    if (this.latched === undefined) this.wire.output(level, pwmHz);
  }

  /** A loop may be waiting for this pin, so a read lets time pass as a read of the clock does. */
  private listenAs(mode: string): void {
    if (this.isAutomatic) this.mode = mode;
    this.machine.hardware.board.read(true);
  }
}
