import { idOf } from '../../firmware/kernel/timers/inspect.ts';
import type { Expiry } from '../../firmware/kernel/engine/contract.ts';
import type { EventRow } from '../console/rows.ts';
import { Ring } from './ring.ts';
import type { PinChange, PrintedLine, Trace } from './trace.ts';

/** As a board's `trace dump` gives it. */
function toRow({ timer, detail, start, due, took, missed, failed, task }: Expiry): EventRow {
  return {
    tw: 'event',
    id: idOf(timer),
    name: detail.name ? String(detail.name) : null,
    at_us: Math.round(start),
    late_us: Math.round(start - due),
    run_us: Math.round(took),
    missed,
    failed: failed ?? false,
    task: task ?? false,
  };
}

/** The end of what a simulation did. Each pin has a ring of its own, so that a busy one hides nothing else. */
export class Recorder {
  private readonly capacity: number;
  private readonly expiries: Ring<Expiry>;
  private readonly lines: Ring<PrintedLine>;
  private readonly pins = new Map<string, Ring<PinChange>>();

  constructor(capacity: number) {
    this.capacity = capacity;
    this.expiries = new Ring(capacity);
    this.lines = new Ring(capacity);
  }

  get total(): number {
    return this.expiries.total;
  }

  record(expiry: Expiry): void {
    this.expiries.add(expiry);
  }

  recordPin(time: number, name: string, level: number): void {
    if (!this.pins.has(name)) this.pins.set(name, new Ring(this.capacity));
    this.pins.get(name)!.add({ time, level });
  }

  recordLine(time: number, text: string): void {
    this.lines.add({ time, text });
  }

  events(): EventRow[] {
    return this.expiries.items().map(toRow);
  }

  trace(title: string): Trace {
    const pins = [...this.pins].map(([name, ring]) => ({ name, changes: ring.items(), total: ring.total }));
    return { title, events: this.events(), total: this.total, pins, lines: this.lines.items() };
  }
}
