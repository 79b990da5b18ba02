/** A ring of the latest runs of callbacks and tasks. It takes RAM only from the first `trace on`. */
import { kernel } from '../kernel/boot.ts';
import type { Expiry } from '../kernel/engine/contract.ts';
import { idOf } from '../kernel/timers/inspect.ts';
import { observe } from '../kernel/timers/observe.ts';
import type { Step } from './step.ts';
import { refuse } from './refuse.ts';

const SIZE = 100;
const FIELDS = 6;
/** The bits of the last field. */
const FAILED = 1;
const TASK = 2;
/** The numbers, and about a third as much again for the names. */
const RING_BYTES = SIZE * FIELDS * 11;

let numbers: Float64Array | undefined;
let names: (string | undefined)[];
let recorded = 0;
/** Set while it records. Until then no JavaScript runs for an expiry. */
let stopRecording: (() => void) | undefined;

function traceExpiry(expiry: Expiry): void {
  const index = recorded++ % SIZE;
  const flags = (expiry.failed ? FAILED : 0) | (expiry.task ? TASK : 0);
  names[index] = expiry.detail.name;
  numbers!.set(
    [idOf(expiry.timer), expiry.start, expiry.start - expiry.due, expiry.took, expiry.missed, flags],
    index * FIELDS,
  );
}

function record(on: boolean): void {
  if (stopRecording) stopRecording();
  stopRecording = on ? observe(traceExpiry) : undefined;
}

/** For a fresh kernel, whose uptime begins again. @seldom */
export function emptyTrace(): void {
  recorded = 0;
}

/** Gives the ring's RAM back. @seldom */
export function dropTrace(): void {
  record(false);
  numbers = undefined;
  names = [];
}

/** `on` empties the ring and records, `off` stops recording, and `dump` gives the events from the oldest. */
export function traceCommand(action: string): Step | void {
  const wasRecording = !!stopRecording;
  // Recording pauses during a dump too, or a fast timer would overwrite the ring ahead of a slow line.
  record(false);
  if (action === 'on') {
    const hal = kernel().hal;
    if (!numbers && hal.hasRoom && !hal.hasRoom(RING_BYTES)) refuse('not enough RAM for a trace');
    numbers = numbers || new Float64Array(SIZE * FIELDS);
    names = [];
    recorded = 0;
    record(true);
  }
  if (action !== 'dump') return undefined;

  let next = Math.max(0, recorded - SIZE);
  return () => {
    if (next >= recorded) return record(!!stopRecording || wasRecording);
    const at = (next % SIZE) * FIELDS;
    const field = (index: number): number => Math.round(numbers![at + index]);
    return {
      tw: 'event',
      id: field(0),
      name: names[next++ % SIZE] || null,
      at_us: field(1),
      late_us: field(2),
      run_us: field(3),
      missed: field(4),
      failed: !!(field(5) & FAILED),
      task: !!(field(5) & TASK),
    };
  };
}
