/** `setWatch` and `clearWatch`. */
import type { BoardEvent } from '../../../hal/mock/virtual-board.ts';
import { checkCallback, invoke } from './events.ts';
import type { Globals, Machine } from './machine.ts';
import type { Pins } from './pins.ts';

interface WatchOptions {
  repeat?: boolean;
  edge?: string | number;
  debounce?: number;
  /** A second pin, which is read at each edge. */
  data?: unknown;
}

/** What the interrupt notes of an edge. `time` is in seconds, on the clock of `getTime`. */
interface Edge {
  state: boolean;
  time: number;
  data?: boolean;
}

/** Espruino debounces a button for this long, in ms, unless told otherwise. */
const BUTTON_DEBOUNCE = 25;

/** 1 for rising edges, -1 for falling ones, and 0 for both. */
function directionOf(edge: string | number): number {
  const direction = typeof edge === 'number' ? Math.sign(edge) : ['falling', 'both', 'rising'].indexOf(edge) - 1;
  if (direction < -1) throw new TypeError(`setWatch: ${edge} is not 'rising', 'falling' or 'both'`);
  return direction;
}

export class Watches {
  private readonly machine: Machine;
  private readonly pins: Pins;
  /** The function that ends each watch. */
  private readonly watches = new Map<number, () => void>();
  private lastId = 0;

  constructor(machine: Machine, pins: Pins) {
    this.machine = machine;
    this.pins = pins;
  }

  globals(): Globals {
    return {
      setWatch: (callback: unknown, pin: unknown, options?: WatchOptions | boolean) =>
        this.set(callback, this.pins.find(pin), typeof options === 'object' ? (options ?? {}) : { repeat: options }),
      clearWatch: (...ids: number[]) => (ids.length ? this.clear(ids[0]) : this.clearAll()),
    };
  }

  clearAll(): void {
    for (const id of this.watches.keys()) this.clear(id);
  }

  private set(callback: unknown, pin: object, options: WatchOptions): number {
    checkCallback(callback);
    const { hardware, realm } = this.machine;
    const { wire } = this.pins.port(pin);
    const isButton = Object.values(hardware.profile.buttons).includes(wire.name);
    const direction = directionOf(options.edge ?? (isButton ? 'rising' : 'both'));
    const debounce = Math.max(0, options.debounce ?? (isButton ? BUTTON_DEBOUNCE : 0)) * 1000 || 0;
    const id = ++this.lastId;
    let settledState = wire.read();
    let lastTime: number | undefined;

    const deliver = ({ state, time, ...data }: Edge): void => {
      if (!this.watches.has(id) || (debounce && state === settledState)) return;
      const event = realm.adopt({ state, lastTime, time, pin, ...data });
      settledState = state;
      lastTime = time;
      if (direction === (state ? -1 : 1)) return;
      if (!options.repeat) this.clear(id);
      invoke(this.machine, callback, undefined, [event]);
    };
    this.watches.set(id, this.listen(pin, options.data, debounce, deliver));
    return id;
  }

  /** Hands each edge to the event loop, unless another follows within `debounce`. Returns the function that stops. */
  private listen(pin: object, dataPin: unknown, debounce: number, deliver: (edge: Edge) => void): () => void {
    const { board } = this.machine.hardware;
    const dataWire = dataPin === undefined ? undefined : this.pins.port(dataPin).wire;
    let settling: BoardEvent | undefined;
    return this.pins.port(pin).wire.listen((state) => {
      const edge = { state, time: board.wallClock() / 1e6, ...(dataWire && { data: dataWire.read() }) };
      if (settling && settling.time > board.time) board.unschedule(settling);
      settling = board.schedule(board.time + debounce, () => deliver(edge));
    });
  }

  private clear(id: number): void {
    const stop = this.watches.get(id);
    if (!stop) throw new Error(`Unknown Watch ${id}`);
    this.watches.delete(id);
    stop();
  }
}
