/** The board's pins, and the global functions that work on them. */
import type { BoardProfile } from '../../boards/index.ts';
import type { BoardEvent, VirtualBoard } from '../../hal/mock/virtual-board.ts';
import { Pin, Wire } from './pin.ts';

interface WatchOptions {
  repeat?: boolean;
  edge?: string | number;
  debounce?: number;
}

/** Espruino debounces a button for this long, in ms, unless told otherwise. */
const BUTTON_DEBOUNCE = 25;

export class Pins {
  readonly wires: Wire[];
  private readonly byName = new Map<string, Pin>();
  private readonly board: VirtualBoard;
  private readonly buttons: string[];
  private readonly watches = new Map<number, () => void>();
  private lastWatch = 0;

  constructor(profile: BoardProfile, board: VirtualBoard, onOutput: (wire: Wire) => void) {
    this.board = board;
    this.buttons = Object.values(profile.buttons);
    this.wires = profile.pins.map((name) => new Wire(name, board, onOutput));
    for (const wire of this.wires) this.byName.set(wire.name, new Pin(wire));
    for (const [alias, name] of Object.entries({ ...profile.leds, ...profile.buttons })) {
      const pin = this.byName.get(name) ?? new Pin(this.addWire(name, onOutput));
      this.byName.set(alias, pin);
      if (/^(LED|BTN)1$/.test(alias)) this.byName.set(alias.slice(0, 3), pin);
    }
  }

  /** By its object, its name or its number. */
  wire(pin: unknown): Wire {
    const wire =
      typeof pin === 'number' ? this.wires[pin] : Pin.wireOf(typeof pin === 'string' ? this.byName.get(pin) : pin);
    if (!wire) throw new Error(`Invalid pin ${String(pin)}`);
    return wire;
  }

  globals(): Record<string, unknown> {
    const each = (pins: unknown): Wire[] => [pins].flat().map((pin) => this.wire(pin));
    return {
      ...Object.fromEntries(this.byName),
      HIGH: 1,
      LOW: 0,
      pinMode: (pin: unknown, mode: string) => this.wire(pin).setMode(mode),
      getPinMode: (pin: unknown) => this.wire(pin).mode,
      // Of several pins, the last is the lowest bit.
      digitalRead: (pins: unknown) => each(pins).reduce((bits, wire) => bits * 2 + Number(wire.read()), 0),
      digitalWrite: (pins: unknown, value: number) =>
        Array.isArray(pins)
          ? each(pins)
              .reverse()
              .forEach((wire, bit) => wire.output((value >> bit) & 1))
          : this.wire(pins).output(value ? 1 : 0),
      digitalPulse: (pin: unknown, value: unknown, millis: number | number[]) =>
        this.pulse(this.wire(pin), !!value, [millis].flat()),
      analogRead: (pin: unknown) => this.wire(pin).level,
      analogWrite: (pin: unknown, level: number) => this.wire(pin).output(Math.min(1, Math.max(0, level))),
      setWatch: (callback: (edge: object) => void, pin: unknown, options?: WatchOptions | boolean) =>
        this.setWatch(callback, pin, typeof options === 'object' ? options : { repeat: options }),
      clearWatch: (...ids: number[]) =>
        (ids.length ? ids : [...this.watches.keys()]).forEach((id) => this.clearWatch(id)),
    };
  }

  /** An LED or button that is no pin of the chip. */
  private addWire(name: string, onOutput: (wire: Wire) => void): Wire {
    this.wires.push(new Wire(name, this.board, onOutput));
    return this.wires[this.wires.length - 1];
  }

  private pulse(wire: Wire, isHigh: boolean, lengths: number[]): void {
    wire.output(Number(isHigh));
    let time = this.board.time;
    lengths.forEach((millis, index) => {
      this.board.schedule((time += millis * 1000), () => wire.output(Number(index % 2 ? isHigh : !isHigh)));
    });
  }

  private setWatch(callback: (edge: object) => void, pin: unknown, options: WatchOptions): number {
    const { board } = this;
    const wire = this.wire(pin);
    const isButton = this.buttons.includes(wire.name);
    const edge = options.edge ?? (isButton ? 'rising' : 'both');
    const direction = typeof edge === 'number' ? Math.sign(edge) : ['falling', 'both', 'rising'].indexOf(edge) - 1;
    if (direction < -1) throw new TypeError(`setWatch: ${edge} is not 'rising', 'falling' or 'both'`);
    const debounce = (options.debounce ?? (isButton ? BUTTON_DEBOUNCE : 0)) * 1000;
    const id = ++this.lastWatch;
    let state = wire.read();
    let lastTime: number | undefined;
    let settling: BoardEvent | undefined;

    const deliver = (isHigh: boolean, boardTime: number): void => {
      if (debounce && isHigh === state) return;
      const event = {
        state: (state = isHigh),
        time: (board.wallClock() - (board.read() - boardTime)) / 1e6,
        lastTime,
        pin,
      };
      lastTime = event.time;
      if (direction === (isHigh ? -1 : 1)) return;
      if (!options.repeat) this.clearWatch(id);
      callback(event);
    };
    const stopListening = wire.listen((isHigh, time) => {
      if (settling) board.unschedule(settling);
      if (debounce) settling = board.schedule(time + debounce, () => deliver(isHigh, time));
      else deliver(isHigh, time);
    });
    this.watches.set(id, () => {
      stopListening();
      if (settling) board.unschedule(settling);
    });
    return id;
  }

  private clearWatch(id: number): void {
    const stop = this.watches.get(id);
    if (!stop) throw new Error(`Unknown Watch ${id}`);
    this.watches.delete(id);
    stop();
  }
}
