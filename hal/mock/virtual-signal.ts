import type { EdgeCounter } from '../edge-clock.ts';
import type { BoardEvent, VirtualBoard } from './virtual-board.ts';

/** A square wave that keeps true time, whatever the board's clock does. */
export interface MockSignal {
  stop(): void;
  /** Goes on after `stop`. The next rising edge is one period away. */
  resume(): void;
  /** Leaves out the next `count` rising edges. */
  dropEdges(count: number): void;
  /** Adds a stray rising edge now. */
  glitch(): void;
}

/** Edges are computed, and become events only while something listens, so a fast signal costs nothing. */
export class VirtualSignal implements MockSignal {
  private readonly board: VirtualBoard;
  /** On the board's clock. */
  readonly period: number;
  /** Edge N of the present run is at `since + N * period`. */
  private since: number;
  private earlierEdges = 0;
  private readonly listeners = new Set<(age: number) => void>();
  private next?: BoardEvent;

  constructor(board: VirtualBoard, hz: number) {
    if (!(hz > 0 && hz <= 1e6)) throw new Error(`tickwork: invalid hz: ${hz}`);
    this.board = board;
    this.period = (1e6 / hz) * board.rate;
    this.since = board.time;
  }

  count(): number {
    return this.earlierEdges + this.edgesInRun();
  }

  /** High for the first half of each period that began with a rising edge. */
  isHigh(): boolean {
    const edges = this.edgesInRun();
    return edges > 0 && this.board.time - this.since < (edges + 0.5) * this.period;
  }

  counter(): EdgeCounter {
    return { start: () => undefined, stop: () => undefined, count: () => this.count() };
  }

  /** Reports each rising edge with its age. Returns the function that stops listening. */
  watch(listener: (age: number) => void): () => void {
    this.listeners.add(listener);
    if (!this.next) this.scheduleEdge(this.edgesInRun() + 1);
    return () => {
      this.listeners.delete(listener);
      if (!this.listeners.size) this.scheduleEdge(0);
    };
  }

  stop(): void {
    this.beginRun(Infinity);
  }

  resume(): void {
    if (this.since === Infinity) this.beginRun(this.board.time);
  }

  dropEdges(count: number): void {
    this.beginRun(this.since + (this.edgesInRun() + count) * this.period);
  }

  glitch(): void {
    this.earlierEdges++;
    this.listeners.forEach((listener) => listener(0));
  }

  private edgesInRun(): number {
    return Math.max(0, Math.floor((this.board.time - this.since) / this.period + 1e-6));
  }

  private beginRun(since: number): void {
    this.earlierEdges = this.count();
    this.since = since;
    this.scheduleEdge(1);
  }

  private scheduleEdge(number: number): void {
    if (this.next) this.board.unschedule(this.next);
    this.next = undefined;
    const time = this.since + number * this.period;
    if (!this.listeners.size || time === Infinity) return;
    this.next = this.board.schedule(time, () => {
      this.scheduleEdge(number + 1);
      this.listeners.forEach((listener) => listener(this.board.time - time));
    });
  }
}
