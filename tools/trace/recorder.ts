import { idOf } from '../../firmware/kernel/inspect.ts';
import type { Expiry } from '../../firmware/kernel/observe.ts';
import type { EventRow } from '../console/rows.ts';

/** The latest expiries of a simulation, as the rows that a board's `trace dump` gives. */
export class Recorder {
  total = 0;
  private readonly ring: Expiry[] = [];
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  record(expiry: Expiry): void {
    this.ring[this.total++ % this.capacity] = expiry;
  }

  /** From the oldest. */
  events(): EventRow[] {
    const oldest = this.total % this.capacity;
    return [...this.ring.slice(oldest), ...this.ring.slice(0, oldest)].map(
      ({ timer, detail, start, due, took, missed, failed }) => ({
        tw: 'event',
        id: idOf(timer),
        name: detail.name ? String(detail.name) : null,
        at_us: Math.round(start),
        late_us: Math.round(start - due),
        run_us: Math.round(took),
        missed,
        failed: failed ?? false,
      }),
    );
  }
}
