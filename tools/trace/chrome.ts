/** Chrome's trace event format, which Perfetto opens. Its times are microseconds, as ours are. */
import type { EventRow } from '../console/rows.ts';
import { toLanes } from './lanes.ts';

const pid = 1;

export function toChromeTrace(events: readonly EventRow[], title: string): string {
  const records: object[] = [{ ph: 'M', name: 'process_name', pid, args: { name: title } }];
  toLanes(events).forEach((lane, index) => {
    const tid = index + 1;
    records.push({ ph: 'M', name: 'thread_name', pid, tid, args: { name: lane.label } });
    for (const { id, at_us, late_us, run_us, missed, failed } of lane.events) {
      if (late_us > 0) {
        // The waits of a backlog overlap, which only asynchronous slices may do.
        const wait = { cat: 'late', name: `${lane.label} late`, id: records.length, pid, tid };
        records.push({ ph: 'b', ts: at_us - late_us, ...wait }, { ph: 'e', ts: at_us, ...wait });
      }
      records.push({
        ph: 'X',
        cat: 'expiry',
        name: lane.label,
        pid,
        tid,
        ts: at_us,
        dur: run_us,
        args: { id, late_us, missed, failed },
      });
    }
  });
  return `{"displayTimeUnit":"ms","traceEvents":[\n${records.map((record) => JSON.stringify(record)).join(',\n')}\n]}\n`;
}
