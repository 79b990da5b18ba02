import type { EventRow } from '../console/rows.ts';
import { printable } from '../console/text.ts';

export interface Lane {
  label: string;
  events: EventRow[];
}

/**
 * One lane a timer, in the order of their ids. As in the statistics, timers of one name share a lane. So do the nameless
 * ones that expired only once, or a chain of one-shots would be a lane for each link.
 */
export function toLanes(events: readonly EventRow[]): Lane[] {
  const expiries = new Map<number, number>();
  for (const { id } of events) expiries.set(id, (expiries.get(id) ?? 0) + 1);
  const lanes = new Map<string | number, Lane>();
  for (const event of events) {
    const key = event.name ?? (expiries.get(event.id) === 1 ? 0 : event.id);
    const label = typeof key === 'string' ? printable(key) : key ? `#${key}` : '(unnamed)';
    if (!lanes.has(key)) lanes.set(key, { label, events: [] });
    lanes.get(key)!.events.push(event);
  }
  return [...lanes.values()].sort((one, other) => one.events[0].id - other.events[0].id);
}
