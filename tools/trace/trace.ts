/** What a trace holds. Times are uptime in microseconds. */
import type { EventRow } from '../console/rows.ts';

export interface PinChange {
  time: number;
  /** From 0 to 1. */
  level: number;
}

export interface PinTrace {
  name: string;
  changes: readonly PinChange[];
  /** Counts the earlier changes that were left out too. */
  total: number;
}

export interface PrintedLine {
  time: number;
  text: string;
}

export interface Trace {
  title: string;
  /** The runs of callbacks and of tasks, from the oldest. */
  events: readonly EventRow[];
  /** Counts the earlier events that were left out too. */
  total: number;
  /** Only a simulation knows these two. */
  pins: readonly PinTrace[];
  lines: readonly PrintedLine[];
}

export function traceOf(events: readonly EventRow[], title: string): Trace {
  return { title, events, total: events.length, pins: [], lines: [] };
}
