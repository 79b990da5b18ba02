import type { OneWireDevice } from './devices.ts';
import { IDLE_BYTE } from './spi-bus.ts';

const READ_ROM = 0x33;
export const MATCH_ROM = 0x55;
export const SKIP_ROM = 0xcc;
const ROM_BYTES = 8;

export function romBytes(rom: string): number[] {
  return [...Buffer.from(rom, 'hex')];
}

/** The devices on one pin. After a reset, the first bytes pick the devices that hear the rest. */
export class OneWireBus {
  readonly devices: OneWireDevice[];
  private picking?: number[];
  private picked: OneWireDevice[] = [];
  private index = 0;
  private unreadRom: number[] = [];

  constructor(devices: OneWireDevice[]) {
    this.devices = devices;
  }

  /** Returns whether any device is there. */
  reset(): boolean {
    this.picking = [];
    this.picked = [];
    this.unreadRom = [];
    this.index = 0;
    return this.devices.length > 0;
  }

  write(byte: number): void {
    if (this.picking) return this.pick([...this.picking, byte]);
    for (const device of this.picked) device.write?.(byte, this.index);
    this.index++;
  }

  /** Any device can pull the line low, so several answers are combined. */
  read(): number {
    return (
      this.unreadRom.shift() ?? this.picked.reduce((byte, device) => byte & (device.read?.() ?? IDLE_BYTE), IDLE_BYTE)
    );
  }

  private pick(bytes: number[]): void {
    const [command, ...rom] = bytes;
    this.picking = command === MATCH_ROM && rom.length < ROM_BYTES ? bytes : undefined;
    if (command === MATCH_ROM) this.picked = this.devices.filter((device) => `${romBytes(device.rom)}` === `${rom}`);
    if (command === SKIP_ROM || command === READ_ROM) this.picked = this.devices;
    if (command === READ_ROM && this.devices.length) {
      this.unreadRom = this.devices
        .map((device) => romBytes(device.rom))
        .reduce((line, other) => line.map((byte, index) => byte & other[index]));
    }
  }
}
