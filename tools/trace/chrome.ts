/** Chrome's trace event format, which Perfetto opens. Its times are microseconds, as ours are. */
import { type Lane, toLanes } from './lanes.ts';
import type { PinTrace, PrintedLine, Trace } from './trace.ts';

const pid = 1;

function threadName(name: string, tid: number): object {
  return { ph: 'M', name: 'thread_name', pid, tid, args: { name } };
}

function laneRecords({ label, events }: Lane, tid: number): object[] {
  const slices = events.flatMap(({ id, at_us, late_us, run_us, missed, failed, task }, index) => {
    const cat = task ? 'task' : 'expiry';
    const run = { ph: 'X', cat, name: label, pid, tid, ts: at_us, dur: run_us, args: { id, late_us, missed, failed } };
    // The waits of a backlog overlap, which only asynchronous slices may do.
    const wait = { cat: 'late', name: `${label} late`, id: tid * 1e6 + index, pid, tid };
    return late_us > 0 ? [{ ph: 'b', ts: at_us - late_us, ...wait }, { ph: 'e', ts: at_us, ...wait }, run] : [run];
  });
  return [threadName(label, tid), ...slices];
}

function pinRecords({ name, changes }: PinTrace): object[] {
  return changes.map(({ time, level }) => ({ ph: 'C', cat: 'pin', name, pid, ts: time, args: { level } }));
}

function lineRecords(lines: readonly PrintedLine[], tid: number): object[] {
  const instants = lines.map(({ time, text }) => ({ ph: 'i', cat: 'output', name: text, pid, tid, ts: time }));
  return lines.length ? [threadName('Output', tid), ...instants] : [];
}

export function toChromeTrace({ title, events, pins, lines }: Trace): string {
  const lanes = toLanes(events);
  const records = [
    { ph: 'M', name: 'process_name', pid, args: { name: title } },
    ...lanes.flatMap((lane, index) => laneRecords(lane, index + 1)),
    ...pins.flatMap(pinRecords),
    ...lineRecords(lines, lanes.length + 1),
  ];
  return `{"displayTimeUnit":"ms","traceEvents":[\n${records.map((record) => JSON.stringify(record)).join(',\n')}\n]}\n`;
}
