/** The `Pin` class, the board's pins, and the global functions that work on them. */
import { valuesOf } from './bytes.ts';
import type { Globals, Machine } from './machine.ts';
import { Port } from './port.ts';

/** Espruino takes an object with these methods in place of a pin, such as one of a port expander. */
interface VirtualPin {
  read(): unknown;
  write(value: number): void;
}

interface ShiftOptions {
  clk?: unknown;
  clkPol?: boolean;
  repeat?: number;
}

export class Pins {
  private readonly machine: Machine;
  private readonly Pin: new (pin: unknown) => object;
  /** In the order of their numbers. */
  private readonly pins: object[];
  private readonly byName = new Map<string, object>();
  private readonly ports = new Map<unknown, Port>();

  constructor(machine: Machine) {
    const { wiring } = machine.hardware;
    this.machine = machine;
    this.Pin = createPinClass(this);
    this.pins = wiring.wires.map((wire) => {
      const pin = Object.create(this.Pin.prototype) as object;
      this.ports.set(pin, new Port(wire, machine));
      return pin;
    });
    for (const [name, wire] of wiring.byName) this.byName.set(name, this.pins[wiring.wires.indexOf(wire)]);
  }

  isPin(value: unknown): boolean {
    return this.ports.has(value);
  }

  /** The one object of a pin that is given by its object, its name or its number. */
  find(pin: unknown): object {
    const found = typeof pin === 'number' ? this.pins[pin] : typeof pin === 'string' ? this.byName.get(pin) : pin;
    if (!this.isPin(found)) throw new Error(`Invalid pin ${String(pin)}`);
    return found as object;
  }

  port(pin: unknown): Port {
    return this.ports.get(pin) ?? this.ports.get(this.find(pin))!;
  }

  numberOf(pin: object): number {
    return this.pins.indexOf(pin);
  }

  globals(): Globals {
    return {
      ...Object.fromEntries(this.byName),
      Pin: this.machine.realm.exposeClass('Pin', this.Pin),
      HIGH: 1,
      LOW: 0,
      pinMode: (pin: unknown, mode?: string, automatic?: boolean) => this.port(pin).setMode(mode, automatic),
      getPinMode: (pin: unknown) => this.port(pin).mode,
      digitalRead: (pins: unknown) => this.read(pins),
      digitalWrite: (pins: unknown, value: number | boolean) => this.write(pins, value),
      digitalPulse: (pin: unknown, value: unknown, millis: number) => this.port(pin).pulse(value, millis),
      analogRead: (pin: unknown) => this.port(pin).readAnalog(),
      analogWrite: (pin: unknown, level: number, options?: object) => this.port(pin).writeAnalog(level, options),
      shiftOut: (pins: unknown, options: ShiftOptions, data: unknown) => this.shiftOut([pins].flat(), options, data),
    };
  }

  private isVirtual(pin: unknown): pin is VirtualPin {
    return typeof pin === 'object' && pin !== null && !this.isPin(pin) && ('read' in pin || 'write' in pin);
  }

  /** Of several pins, the last is the lowest bit. */
  private read(pins: unknown): number {
    if (this.isVirtual(pins)) return Number(pins.read());
    return [pins].flat().reduce((bits: number, pin) => bits * 2 + Number(this.port(pin).read()), 0);
  }

  private write(pins: unknown, value: number | boolean): void {
    const bits = value === true ? ~0 : Number(value) | 0;
    if (Array.isArray(pins)) pins.toReversed().forEach((pin, bit) => this.port(pin).write((bits >> bit) & 1));
    else if (this.isVirtual(pins)) pins.write(bits);
    else this.port(pins).write(bits);
  }

  private shiftOut(pins: unknown[], options: ShiftOptions | undefined, data: unknown): void {
    const { clk, clkPol = false, repeat = 1 } = options ?? {};
    for (const value of valuesOf(data)) {
      for (let turn = 0; turn < Math.max(1, repeat); turn++) {
        this.write(pins, value >> (turn * pins.length));
        if (clk !== undefined) for (const level of [clkPol, !clkPol]) this.port(clk).write(level);
      }
    }
  }
}

function createPinClass(pins: Pins): new (pin: unknown) => object {
  return class Pin {
    constructor(pin: unknown) {
      return pins.find(pin) as Pin;
    }

    read(): boolean {
      return pins.port(this).read();
    }

    write(value: unknown): void {
      pins.port(this).write(value);
    }

    set(): void {
      pins.port(this).write(true);
    }

    reset(): void {
      pins.port(this).write(false);
    }

    toggle(): boolean {
      const port = pins.port(this);
      const isHigh = !port.wire.read();
      port.write(isHigh);
      return isHigh;
    }

    mode(mode?: string): void {
      pins.port(this).setMode(mode);
    }

    getMode(): string {
      return pins.port(this).mode;
    }

    pulse(value: unknown, millis: number): void {
      pins.port(this).pulse(value, millis);
    }

    analog(): number {
      return pins.port(this).readAnalog();
    }

    pwm(duty: number, options?: object): void {
      pins.port(this).writeAnalog(duty, options);
    }

    toString(): string {
      return pins.port(this).wire.name;
    }

    toJSON(): string {
      return this.toString();
    }

    [Symbol.toPrimitive](hint: string): string | number {
      return hint === 'number' ? pins.numberOf(this) : this.toString();
    }
  };
}
