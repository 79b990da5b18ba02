import type { EdgeCounter } from '../../../hal/edge-clock.ts';
import type { BoardEvent, VirtualBoard } from '../../../hal/mock/virtual-board.ts';

/** It is called at the very moment of the edge, even under busy code. */
export type EdgeListener = (isHigh: boolean) => void;

/** A square wave that began with a rising edge. Times are on the board's clock. */
interface Wave {
  since: number;
  halfPeriod: number;
}

/** The wire behind a pin. The application and the outside world both drive it, and the last to do so wins. */
export class Wire {
  readonly name: string;
  /** A voltage or a duty cycle, from 0 to 1. */
  level = 0;
  /** The rate of pulse-width modulation, if the application has named one. */
  pwmHz?: number;
  /** How often the application has changed it. */
  changes = 0;

  private readonly board: VirtualBoard;
  private readonly onOutput: (wire: Wire) => void;
  private readonly listeners = new Set<EdgeListener>();
  private wave?: Wave;
  private nextWaveEdge?: BoardEvent;
  /** All but those that the present wave has made since its first. */
  private risingEdges = 0;
  private outsideLevel?: number;

  constructor(name: string, board: VirtualBoard, onOutput: (wire: Wire) => void) {
    this.name = name;
    this.board = board;
    this.onOutput = onOutput;
  }

  read(): boolean {
    return this.wave ? this.halfPeriods() % 2 === 0 : this.level >= 0.5;
  }

  /** The application drives it. */
  output(level: number, pwmHz?: number): void {
    if (level === this.level && pwmHz === this.pwmHz) return;
    this.changes++;
    this.pwmHz = pwmHz;
    this.change(level);
    this.onOutput(this);
  }

  /** A pull-up or pull-down resistor, which is too weak to fight the outside world. */
  pull(level: number): void {
    if (this.outsideLevel === undefined) this.change(level);
  }

  /** The chip lets go of it, at a reset or a power cut. */
  release(): void {
    if (this.wave) return;
    if (this.changes) this.output(this.outsideLevel ?? 0);
    else this.pull(0);
  }

  /** The outside world drives it. */
  drive(level: number): void {
    this.stopWave();
    this.outsideLevel = level;
    this.change(level);
  }

  startWave(hz: number): void {
    this.drive(1);
    this.wave = { since: this.board.time, halfPeriod: (5e5 / hz) * this.board.rate };
    this.followWave();
  }

  /** The wire keeps its level. */
  stopWave(): void {
    if (this.wave) this.level = Number(this.read());
    this.outsideLevel = this.level;
    this.risingEdges = this.countRisingEdges();
    this.wave = undefined;
    this.followWave();
  }

  /** A pin source gets a perfect wave, unless the user drives its pin. */
  edgeCounter(hz: number): EdgeCounter {
    if (this.outsideLevel === undefined) this.startWave(hz);
    let before = this.countRisingEdges();
    return {
      start: () => void (before = this.countRisingEdges()),
      stop: () => undefined,
      count: () => this.countRisingEdges() - before,
    };
  }

  /** Returns the function that stops listening. */
  listen(listener: EdgeListener): () => void {
    this.listeners.add(listener);
    if (!this.nextWaveEdge) this.followWave();
    return () => {
      this.listeners.delete(listener);
      if (!this.listeners.size) this.followWave();
    };
  }

  private change(level: number): void {
    const wasHigh = this.level >= 0.5;
    this.level = level;
    if (this.wave || wasHigh === level >= 0.5) return;
    if (!wasHigh) this.risingEdges++;
    this.announce(!wasHigh);
  }

  private announce(isHigh: boolean): void {
    for (const listener of [...this.listeners]) listener(isHigh);
  }

  private halfPeriods(): number {
    return this.wave ? Math.floor((this.board.time - this.wave.since) / this.wave.halfPeriod + 1e-6) : 0;
  }

  private countRisingEdges(): number {
    return this.risingEdges + Math.floor(this.halfPeriods() / 2);
  }

  /** A wave's edges are computed, and become events only while something listens, so a fast one costs nothing. */
  private followWave(edge = this.halfPeriods() + 1): void {
    if (this.nextWaveEdge) this.board.unschedule(this.nextWaveEdge);
    this.nextWaveEdge = undefined;
    if (!this.wave || !this.listeners.size) return;
    this.nextWaveEdge = this.board.scheduleInHardware(this.wave.since + edge * this.wave.halfPeriod, () => {
      this.followWave(edge + 1);
      this.announce(edge % 2 === 0);
    });
  }
}
