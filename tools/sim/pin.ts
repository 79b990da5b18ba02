import type { EdgeCounter } from '../../hal/edge-clock.ts';
import type { VirtualBoard } from '../../hal/mock/virtual-board.ts';
import { VirtualSignal } from '../../hal/mock/virtual-signal.ts';

/** `time` is on the board's clock. */
export type EdgeListener = (isHigh: boolean, time: number) => void;

/** The wire behind a pin. The application and the outside world both drive it, and the last to do so wins. */
export class Wire {
  readonly name: string;
  /** What `analogRead` gives, from 0 to 1. */
  level = 0;
  mode = 'input';
  /** How often the application has changed it. */
  changes = 0;

  private readonly board: VirtualBoard;
  private readonly onOutput: (wire: Wire) => void;
  private readonly listeners = new Set<EdgeListener>();
  private wave?: VirtualSignal;
  private unwatchWave?: () => void;
  private risingEdges = 0;
  private drivenFromOutside = false;

  constructor(name: string, board: VirtualBoard, onOutput: (wire: Wire) => void) {
    this.name = name;
    this.board = board;
    this.onOutput = onOutput;
  }

  read(): boolean {
    return this.wave ? this.wave.isHigh() : this.level >= 0.5;
  }

  output(level: number): void {
    if (level === this.level) return;
    this.changes++;
    this.change(level);
    this.onOutput(this);
  }

  drive(level: number): void {
    this.setWave(undefined);
    this.change(level);
  }

  setMode(mode: string): void {
    this.mode = mode;
    if (!this.drivenFromOutside && mode.startsWith('input_pull')) this.change(mode === 'input_pullup' ? 1 : 0);
  }

  setWave(hz: number | undefined): void {
    this.drivenFromOutside = true;
    this.risingEdges += this.wave?.count() ?? 0;
    this.wave = hz === undefined ? undefined : new VirtualSignal(this.board, hz);
    this.followWave();
  }

  /** A pin source gets a perfect wave, unless the user drives its pin. */
  edgeCounter(hz: number): EdgeCounter {
    if (!this.drivenFromOutside) this.setWave(hz);
    return { start: () => undefined, stop: () => undefined, count: () => this.risingEdges + (this.wave?.count() ?? 0) };
  }

  /** Returns the function that stops listening. */
  listen(listener: EdgeListener): () => void {
    this.listeners.add(listener);
    this.followWave();
    return () => {
      this.listeners.delete(listener);
      this.followWave();
    };
  }

  private change(level: number): void {
    const wasHigh = this.level >= 0.5;
    this.level = level;
    if (wasHigh === level >= 0.5) return;
    if (!wasHigh) this.risingEdges++;
    if (this.listeners.size) this.queueEdge(!wasHigh, this.board.time);
  }

  private queueEdge(isHigh: boolean, time: number): void {
    this.board.schedule(time, () => [...this.listeners].forEach((listener) => listener(isHigh, time)));
  }

  /** A wave makes events only while it is watched. */
  private followWave(): void {
    const { wave } = this;
    this.unwatchWave?.();
    this.unwatchWave = undefined;
    if (!wave || !this.listeners.size) return;
    this.unwatchWave = wave.watch((age) => {
      this.queueEdge(true, this.board.time - age);
      this.queueEdge(false, this.board.time - age + wave.period / 2);
    });
  }
}

/** Espruino's `Pin`, which is all that the application sees of a wire. */
export class Pin {
  readonly #wire: Wire;

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  static wireOf(pin: unknown): Wire | undefined {
    return pin instanceof Pin ? pin.#wire : undefined;
  }

  read(): boolean {
    return this.#wire.read();
  }

  write(value: unknown): void {
    this.#wire.output(value ? 1 : 0);
  }

  set(): void {
    this.write(true);
  }

  reset(): void {
    this.write(false);
  }

  toggle(): boolean {
    this.write(!this.read());
    return this.read();
  }

  mode(mode: string): void {
    this.#wire.setMode(mode);
  }

  getMode(): string {
    return this.#wire.mode;
  }

  toString(): string {
    return this.#wire.name;
  }
}
