import type { EventRow } from '../console/rows.ts';
import { printable } from '../console/text.ts';

export interface Lane {
  label: string;
  events: EventRow[];
}

/** Timers and tasks count their ids apart. */
function idLabel({ id, task }: EventRow): string {
  return task ? `task ${id}` : `#${id}`;
}

/**
 * One lane a timer, in the order of their ids, and then one a task. As in the statistics, timers of one name share a lane. So do the nameless
 * ones that expired only once, or a chain of one-shots would be a lane for each link.
 */
export function toLanes(events: readonly EventRow[]): Lane[] {
  const runs = new Map<string, number>();
  for (const event of events) runs.set(idLabel(event), (runs.get(idLabel(event)) ?? 0) + 1);
  const lanes = new Map<string, Lane>();
  for (const event of events) {
    const label = event.name ?? (runs.get(idLabel(event)) === 1 ? '(unnamed)' : idLabel(event));
    const key = JSON.stringify([label, event.name === null, !!event.task]);
    if (!lanes.has(key)) lanes.set(key, { label: printable(label), events: [] });
    lanes.get(key)!.events.push(event);
  }
  return [...lanes.values()].sort(
    ({ events: [one] }, { events: [other] }) => Number(!!one.task) - Number(!!other.task) || one.id - other.id,
  );
}
