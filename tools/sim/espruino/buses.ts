/** `I2C`, `SPI` and `OneWire`, which pass whole bytes to the user's fake devices. Their pins do not move. */
import type { I2CDevice } from '../hardware/devices.ts';
import { MATCH_ROM, type OneWireBus, romBytes, SKIP_ROM } from '../hardware/one-wire-bus.ts';
import { IDLE_BYTE } from '../hardware/spi-bus.ts';
import { bytesOf, textOf } from './bytes.ts';
import type { Globals, Machine } from './machine.ts';
import { gap } from './not-simulated.ts';
import type { Pins } from './pins.ts';

type Address = number | { address: number };
type BusClass = new () => object;

const BUS_NUMBERS = [1, 2, 3];

/** Each read polls the clock, because a driver may be waiting in a loop for its device to be ready. */
export function busGlobals(machine: Machine, pins: Pins): Globals {
  const { realm } = machine;
  const withBuses = (name: string, Bus: BusClass): Globals => ({
    ...Object.fromEntries(BUS_NUMBERS.map((number) => [`${name}${number}`, new Bus()])),
    [name]: realm.exposeClass(name, Bus),
  });
  return {
    ...withBuses('I2C', createI2CClass(machine)),
    ...withBuses('SPI', createSpiClass(machine, pins)),
    OneWire: realm.exposeClass('OneWire', createOneWireClass(machine, pins)),
  };
}

function createI2CClass({ hardware }: Machine): BusClass {
  function deviceAt(target: Address): I2CDevice {
    const address = Number(typeof target === 'object' ? target.address : target);
    const device = hardware.i2cDevice(address);
    if (device) return device;
    throw gap(`The I2C device at address 0x${address.toString(16)} is not simulated. Add a fake one to the devices.`);
  }

  return class I2C {
    /** Where Espruino keeps what `setup` was given. */
    declare _options?: object;

    static find(): object {
      return new I2C();
    }

    setup(options?: object): void {
      this._options = options;
    }

    writeTo(address: Address, ...data: unknown[]): void {
      deviceAt(address).write?.(bytesOf(data));
    }

    readFrom(address: Address, count: number): Uint8Array {
      hardware.board.read(true);
      const answer = deviceAt(address).read?.(count);
      return Uint8Array.from({ length: count }, (_, index) => answer?.[index] ?? IDLE_BYTE);
    }

    readReg(address: Address, register: number, count: number): Uint8Array {
      this.writeTo(address, register);
      return this.readFrom(address, count);
    }
  };
}

function createSpiClass({ hardware }: Machine, pins: Pins): BusClass {
  function exchange(bytes: number[], select: unknown): number[] {
    if (select !== undefined) pins.port(select).write(false);
    const answer = bytes.map((byte) => hardware.transfer(byte));
    if (select !== undefined) pins.port(select).write(true);
    return answer;
  }

  /** Spells each bit, from the highest, with one of two patterns. */
  function patternsOf(data: unknown, zero: number, one: number): number[] {
    return bytesOf(data).flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => ((byte >> bit) & 1 ? one : zero)));
  }

  return class SPI {
    declare _options?: object;

    static find(): object {
      return new SPI();
    }

    setup(options?: object): void {
      this._options = options;
    }

    /** The answer has the type of `data`. */
    send(data: unknown, select?: unknown): number | string | Uint8Array {
      hardware.board.read(true);
      const answer = exchange(bytesOf(data), select);
      if (typeof data === 'number') return answer[0];
      return typeof data === 'string' ? textOf(answer) : Uint8Array.from(answer);
    }

    write(...data: unknown[]): void {
      const select = pins.isPin(data.at(-1)) ? data.pop() : undefined;
      exchange(bytesOf(data), select);
    }

    send4bit(data: unknown, zero: number, one: number, select?: unknown): void {
      const halves = patternsOf(data, zero & 0xf, one & 0xf);
      exchange(
        halves.flatMap((half, index) => (index % 2 ? [] : [(half << 4) | halves[index + 1]])),
        select,
      );
    }

    send8bit(data: unknown, zero: number, one: number, select?: unknown): void {
      exchange(patternsOf(data, zero & 0xff, one & 0xff), select);
    }
  };
}

function createOneWireClass({ hardware, outlets }: Machine, pins: Pins): new (pin: unknown) => object {
  return class OneWire {
    readonly pin: object;
    readonly #bus: OneWireBus;

    constructor(pin: unknown) {
      this.pin = pins.find(pin);
      this.#bus = hardware.oneWireBus(pins.port(pin).wire);
      if (this.#bus.devices.length) return;
      outlets.notice(`No OneWire device is simulated on ${String(this.pin)}. Add a fake one to the devices.`);
    }

    reset(): boolean {
      return this.#bus.reset();
    }

    search(): string[] {
      return this.#bus.devices.map(({ rom }) => rom.toLowerCase());
    }

    select(rom: string): void {
      if (typeof rom !== 'string' || rom.length !== 16) throw new TypeError(`Invalid OneWire device address "${rom}"`);
      this.reset();
      this.write([MATCH_ROM, ...romBytes(rom)]);
    }

    skip(): void {
      this.write(SKIP_ROM);
    }

    write(data: unknown): void {
      for (const byte of bytesOf(data)) this.#bus.write(byte);
    }

    read(count?: number): number | Uint8Array {
      hardware.board.read(true);
      return count === undefined ? this.#bus.read() : Uint8Array.from({ length: count }, () => this.#bus.read());
    }
  };
}
