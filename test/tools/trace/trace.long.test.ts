import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { EventRow } from '../../../tools/console/rows.ts';
import { toChromeTrace as chromeTraceOf } from '../../../tools/trace/chrome.ts';
import { checkTraceFile } from '../../../tools/trace/file.ts';
import { toLanes } from '../../../tools/trace/lanes.ts';
import { Recorder } from '../../../tools/trace/recorder.ts';
import { toTimeline as timelineOf } from '../../../tools/trace/timeline.ts';
import { traceOf } from '../../../tools/trace/trace.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';

interface TraceRecord {
  ph: string;
  name: string;
  ts: number;
  dur: number;
  tid: number;
  id?: number;
  args: Record<string, unknown>;
}

function event(id: number, name: string | null, at_us: number, rest: Partial<EventRow> = {}): EventRow {
  return { tw: 'event', id, name, at_us, late_us: 0, run_us: 0, missed: 0, failed: false, ...rest } as EventRow;
}

const toTimeline = (events, title) => timelineOf(traceOf(events, title));
const toChromeTrace = (events, title) => chromeTraceOf(traceOf(events, title));

function recordsOf(json: string): TraceRecord[] {
  return (JSON.parse(json) as { traceEvents: TraceRecord[] }).traceEvents;
}

test('a lane is a name, a nameless periodic timer, or all the nameless one-shots', () => {
  const events = [
    event(3, 'a', 1),
    event(2, null, 2),
    event(4, null, 3),
    event(5, 'a', 4),
    event(2, null, 5),
    event(6, null, 6),
    event(1, '2', 7),
  ];
  expect(toLanes(events).map((lane) => [lane.label, lane.events.map(({ at_us }) => at_us)])).toEqual([
    ['2', [7]],
    ['#2', [2, 5]],
    ['a', [1, 4]],
    ['(unnamed)', [3, 6]],
  ]);
});

test('a Chrome trace has a thread for each lane, a slice for each run and a pair for each wait', () => {
  const records = recordsOf(
    toChromeTrace([event(1, 'a "b"', 500, { late_us: 200, run_us: 30, missed: 1 }), event(2, 'c', 600)], 'app'),
  );
  expect(records).toMatchObject([
    { ph: 'M', name: 'process_name', args: { name: 'app' } },
    { ph: 'M', name: 'thread_name', tid: 1, args: { name: 'a "b"' } },
    { ph: 'b', name: 'a "b" late', ts: 300, id: records[3].id },
    { ph: 'e', name: 'a "b" late', ts: 500, id: expect.any(Number) },
    { ph: 'X', name: 'a "b"', tid: 1, ts: 500, dur: 30, args: { id: 1, late_us: 200, missed: 1, failed: false } },
    { ph: 'M', name: 'thread_name', tid: 2, args: { name: 'c' } },
    { ph: 'X', name: 'c', tid: 2, ts: 600, dur: 0 },
  ]);
});

describe('the timeline', () => {
  test('draws waits and runs to scale, and marks what went wrong', () => {
    const page = toTimeline(
      [event(1, 'a', 1e6), event(1, 'a', 1.75e6, { late_us: 25e4, run_us: 25e4, missed: 2, failed: true })],
      'app',
    );
    const [, marks] = /<title>at 1.75s, 250ms late, ran 250ms, missed 2 periods, threw<\/title>(.*?)<\/g>/.exec(page)!;
    const boxes = [...marks.matchAll(/<rect class="(\w+)" x="([\d.]+)%" y="\d+" width="([\d.]+)%"/g)];
    expect(boxes.map(([, kind, x, width]) => [kind, Math.round(Number(x)), Math.round(Number(width))])).toEqual([
      ['late', 50, 25],
      ['failed', 75, 25],
    ]);
    expect(marks).toContain('<circle class="missed"');
    expect(page).toContain('2 runs, up to 250ms late');
  });

  test('keeps names as text, and needs nothing from outside', () => {
    const name = `</title></svg><script>alert(1)</script>"'&\x1b`;
    const page = toTimeline([event(1, name, 0)], name);
    const tags = (html: string): string[] => html.match(/<\/?\w+|\s[\w-]+="/g)!;
    expect(tags(page)).toEqual(tags(toTimeline([event(1, 'plain', 0)], 'plain')));
    expect(page).toContain(
      '<b>&#60;/title&#62;&#60;/svg&#62;&#60;script&#62;alert(1)&#60;/script&#62;&#34;&#39;&#38;\\u001b</b>',
    );
    expect(page).not.toMatch(/<script|src=|href=|url\(|NaN|Infinity/);
  });

  test('says so when there is nothing to draw', () => expect(toTimeline([], 'app')).toContain('No timer expired.'));
});

describe('tasks, pins and printed lines', () => {
  function recorded(text: string, capacity = 10) {
    const recorder = new Recorder(capacity);
    [0, 250, 500, 1000].forEach((millis, index) => recorder.recordPin(millis * 1000, 'LED1', 1 - (index % 2)));
    recorder.recordPin(0, 'D2', 1);
    recorder.recordLine(500_000, text);
    return { ...recorder.trace('app'), events: [event(1, 'hog', 1e5, { task: true, run_us: 408_000 })], total: 1 };
  }

  test('each have their lane in the timeline', () => {
    const page = timelineOf(recorded('ready'));
    expect([...page.matchAll(/aria-label="([^"]*)"/g)].map(([, label]) => label)).toEqual([
      'hog: task: 1 run, 40% of the time',
      'LED1: pin: 4 changes',
      'D2: pin: 1 change',
      'Output: 1 line printed',
    ]);
    expect(page).toContain('d="M0.9804 40V14H25.4902V40H50V14H99.0196V40H100"');
    expect(page).toMatch(/printed at 500ms: ready<.title><svg x="50%"/);
  });

  test('a printed line stays text', () => {
    expect(timelineOf(recorded('</text><script>'))).not.toContain('<script');
  });

  test('a busy pin loses its own oldest changes only', () => {
    const page = timelineOf(recorded('ready', 2));
    expect(page).toContain('LED1: pin: the last 2 of 4 changes');
    expect(page).toContain('D2: pin: 1 change');
  });

  test('are slices, counters and instants in a Chrome trace', () => {
    const records = recordsOf(chromeTraceOf(recorded('ready', 1))).filter(({ ph }) => ph !== 'M');
    expect(records).toMatchObject([
      { ph: 'X', cat: 'task', name: 'hog', dur: 408_000 },
      { ph: 'C', name: 'LED1', ts: 1e6, args: { level: 0 } },
      { ph: 'C', name: 'D2', ts: 0, args: { level: 1 } },
      { ph: 'i', name: 'ready', ts: 500_000 },
    ]);
  });
});

describe('--trace', () => {
  const app = `import { every, ms } from 'tickwork';\nevery(ms(10), () => {}, { name: 'fast', missed: 'skip' });`;

  test('saves what a simulation did', async () => {
    const cwd = tempFolder({ 'app.ts': app });
    const { exitCode } = await runCli(
      ['sim', 'app.ts', '--for', '50ms', '--at', '15ms stall 20ms', '--trace', 'my trace.json'],
      { cwd },
    );
    const runs = recordsOf(readFileSync(join(cwd, 'my trace.json'), 'utf8')).filter(({ ph }) => ph === 'X');
    expect(runs.map(({ ts, args }) => [ts, args.late_us, args.missed])).toEqual([
      [10_000, 0, 0],
      [35_000, 15_000, 1],
      [40_000, 0, 0],
      [50_000, 0, 0],
    ]);
    expect(exitCode).toBe(0);
  });

  test('keeps the end of a long run, and says so', async () => {
    const cwd = tempFolder({ 'app.ts': app });
    const { stderr } = await runCli(['sim', 'app.ts', '--for', '125s', '--trace', 'out.HTML'], { cwd });
    const page = readFileSync(join(cwd, 'out.HTML'), 'utf8');
    const times = page.match(/(?<=<title>at )[^,]+/g)!;
    expect([times.length, times[0], times.at(-1)]).toEqual([10_000, '25.01s', '2m5s']);
    expect(page).toContain('The last 10,000 of 12,500 runs');
    expect(stderr).toContain('Wrote the last 10,000 of 12,500 runs to out.HTML');
  });

  test('leaves an earlier file alone when the application does not build', async () => {
    const cwd = tempFolder({ 'app.ts': 'syntax error', 'out.json': 'earlier' });
    expect((await runCli(['sim', 'app.ts', '--trace', 'out.json'], { cwd })).exitCode).toBe(1);
    expect(readFileSync(join(cwd, 'out.json'), 'utf8')).toBe('earlier');
  });

  test.each([
    ['app.ts', 'name of a program'],
    ['missing/out.json', 'there is no folder'],
    ['app.ts/out.json', 'there is no folder'],
    ['.', 'it is a folder'],
  ])('refuses %s before the run', (name, cause) => {
    const folder = tempFolder({ 'app.ts': app });
    expect(() => checkTraceFile(join(folder, name))).toThrow(cause);
    expect(readdirSync(folder)).toEqual(['app.ts']);
  });
});
