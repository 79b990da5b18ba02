import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { after, timeOfDay } from 'tickwork';
import { isClockSet, schedule } from 'tickwork/schedule';
import { bootMock } from '../../support/kernel.ts';
import { DAY, HOUR, MINUTE, SECOND, fakeStorage, start, useZone } from './rig.ts';

beforeEach(() => useZone('UTC'));

describe('a pattern', () => {
  // 1 January 2027 is a Friday.
  test.for([
    ['30 6 * * mon-fri', '01-01T06:30:00 01-04T06:30:00 01-05T06:30:00'],
    ['15,45 */20 * * * *', '01-01T00:00:15 01-01T00:00:45 01-01T00:20:15'],
    ['0 8-18/5 * * *', '01-01T08:00:00 01-01T13:00:00 01-01T18:00:00'],
    ['50/5 09 * * *', '01-01T09:50:00 01-01T09:55:00 01-02T09:50:00'],
    [' 0\t0  31 FEB-May * ', '03-31T00:00:00 05-31T00:00:00'],
    ['0 0 * * 7', '01-03T00:00:00 01-10T00:00:00'],
    ['0 0 * * sat-sun', '01-02T00:00:00 01-03T00:00:00 01-09T00:00:00'],
    ['0 0 5 * mon', '01-04T00:00:00 01-05T00:00:00 01-11T00:00:00'],
    ['0 0 30 feb mon', '02-01T00:00:00 02-08T00:00:00'],
    ['@hourly', '01-01T01:00:00 01-01T02:00:00'],
    ['@daily', '01-02T00:00:00 01-03T00:00:00'],
    ['@weekly', '01-03T00:00:00 01-10T00:00:00'],
    ['@monthly', '02-01T00:00:00 03-01T00:00:00'],
  ])('%j runs at %s', ([pattern, times]) => {
    const expected = times.split(' ').map((time) => `2027-${time}Z`);
    const { hal, runs } = start('2027-01-01T00:00:00Z', pattern);
    hal.advance((Date.parse(expected.at(-1)!) - Date.parse('2027-01-01')) * 1000);
    expect(runs).toEqual(expected);
  });

  test('29 February is found, also across 2100, which has none', () => {
    expect(start('2028-03-01T00:00:00Z', '0 0 29 2 *').next()).toBe('2032-02-29T00:00:00Z');
    expect(start('2096-03-01T00:00:00Z', '0 0 29 2 *').next()).toBe('2104-02-29T00:00:00Z');
  });

  test.for([
    ['60 * * * * *', 'second in a pattern: "60"'],
    ['1,,2 * * * *', 'minute in a pattern: ""'],
    ['*/0 * * * *', 'minute'],
    ['*/90 * * * *', 'minute'],
    ['1.5 * * * *', 'minute'],
    ['-1 * * * *', 'minute'],
    ['1-2-3 * * * *', 'minute'],
    ['0 24 * * *', 'hour in a pattern: "24" (it runs from 0 to 23)'],
    ['0 22-2 * * *', 'hour'],
    ['0 0 0 * *', 'day of month'],
    ['0 0 L * *', 'day of month'],
    ['0 0 30 2 *', 'day of month in a pattern: "30" never comes'],
    ['0 0 31 apr,jun *', 'day of month in a pattern: "31" never comes'],
    ['0 0 * 13 *', 'invalid month'],
    ['0 0 * mon *', 'invalid month'],
    ['0 0 * * 8', 'day of week'],
    ['0 0 * * fri#2', 'day of week'],
    ['6:30', '5 or 6 fields'],
    ['@reboot', '5 or 6 fields'],
    ['', '5 or 6 fields'],
  ])('%j is refused, naming %s', ([pattern, cause]) => {
    expect(() => start('2027-01-01', pattern)).toThrow(cause);
  });
});

describe('a schedule', () => {
  test('is never early, and the callback already sees the next run', () => {
    const { hal } = bootMock({ wallClock: new Date('2027-01-01T06:29:59.250Z') });
    const seen: unknown[] = [];
    const job = schedule('30 6 * * *', () => seen.push(timeOfDay(), job.next()));
    hal.advance(0.749 * SECOND);
    expect(seen).toEqual([]);
    hal.advance(SECOND);
    expect(seen).toEqual([new Date('2027-01-01T06:30:00Z'), new Date('2027-01-02T06:30:00Z')]);
  });

  test('can be cancelled, also from its callback, and a step of the clock does not bring it back', () => {
    const { hal } = bootMock();
    const results: boolean[] = [];
    const job = schedule('* * * * *', () => results.push(job.cancel(), job.cancel()));
    hal.advance(HOUR);
    hal.setWallClock(new Date('2030-01-01'));
    hal.advance(HOUR);
    expect([results, job.next()]).toEqual([[true, false], undefined]);
  });

  test('goes on after its callback throws or rejects, and the error has its name', async () => {
    const { hal, errors } = bootMock();
    schedule('@hourly', () => JSON.parse('{'), { name: 'throws' });
    schedule('@hourly', () => Promise.reject(new Error('no')), { name: 'rejects' });
    await hal.advanceAsync(2.5 * HOUR);
    expect(errors.map(({ name }) => name)).toEqual(['throws', 'rejects', 'throws', 'rejects']);
  });

  test('needs one timer only, and is refused when there is none', () => {
    const { hal, errors } = bootMock({}, { maxTimers: 2 });
    const callback = vi.fn();
    after(DAY, () => {});
    schedule('@hourly', callback);
    expect(() => schedule('@hourly', callback)).toThrow('no room for a timer');
    hal.setWallClock(new Date('2027-01-01T00:30:00Z'));
    hal.advance(3 * HOUR);
    expect([callback.mock.calls.length, errors]).toEqual([3, []]);
  });

  test('ends with its kernel', () => {
    const old = start('2027-01-01', '* * * * *');
    const fresh = start('2027-01-01', '@daily');
    fresh.setClock('2027-01-01T23:00:00Z');
    fresh.hal.advance(2 * HOUR);
    expect([old.runs, old.next(), old.job.cancel(), fresh.runs.length]).toEqual([[], undefined, false, 1]);
  });

  test.for([
    [[5, () => {}], 'invalid pattern: 5'],
    [['@daily'], 'invalid callback'],
    [['@daily', () => {}, 'pump'], 'invalid options'],
    [['@daily', () => {}, { name: 5 }], 'invalid name'],
    [['@daily', () => {}, { catchUp: -1 }], 'invalid catchUp'],
    [['@daily', () => {}, { catchUp: '1h' }], 'invalid catchUp'],
    [['@daily', () => {}, { persist: 'pump' }], 'invalid persist'],
    [['@daily', () => {}, { persist: true }], 'persist needs a name'],
    [['@daily', () => {}, { persist: true, name: 'x'.repeat(24) }], '1 to 23 characters'],
    [['@daily', () => {}, { persist: true, name: 'pump' }], 'persist needs Storage'],
  ])('refuses %j', ([given, message]) => {
    bootMock();
    expect(() => schedule(...given)).toThrow(message);
  });
});

describe('a clock that reads before 2020', () => {
  test('runs nothing, and neither does setting it', () => {
    const { hal, runs, next, setClock } = start('1970-01-01', '30 6 * * *', { catchUp: DAY });
    hal.advance(3 * DAY);
    expect([isClockSet(), next()]).toEqual([false, undefined]);
    setClock('2027-01-01T06:30:10Z');
    expect([isClockSet(), next()]).toEqual([true, '2027-01-02T06:30:00Z']);
    hal.advance(DAY);
    expect(runs).toEqual(['2027-01-02T06:30:00Z']);
  });

  test('stops a schedule that was running, until it is set again', () => {
    const { hal, runs, next, setClock } = start('2027-01-01T06:00:00Z', '30 6 * * *');
    hal.advance(HOUR);
    setClock('2000-01-01');
    hal.advance(2 * DAY);
    expect(next()).toBeUndefined();
    setClock('2027-01-01T06:00:00Z');
    hal.advance(DAY + HOUR);
    expect(runs).toEqual(['2027-01-01T06:30:00Z', '2027-01-02T06:30:00Z']);
  });

  test('is set once it runs into 2020', () => {
    const { hal, runs } = start('2019-12-31T22:00:00Z', '30 * * * *');
    hal.advance(3 * HOUR);
    expect(runs).toEqual(['2020-01-01T00:30:00Z']);
  });
});

describe('summer time in Berlin', () => {
  beforeEach(() => useZone('Europe/Berlin'));

  function runsFrom(time: string, pattern: string, span: number) {
    const { hal, runs } = start(time, pattern);
    hal.advance(span);
    return runs.map((run) => run.slice(5, 16));
  }

  test('a fixed pattern in the skipped hour runs once, at the end of the gap', () => {
    expect(runsFrom('2027-03-27T00:00:00Z', '30 2 * * *', 3 * DAY)).toEqual([
      '03-27T01:30',
      '03-28T01:00',
      '03-29T00:30',
    ]);
    expect(runsFrom('2027-03-28T00:00:00Z', '0,30 2,3 * * *', 12 * HOUR)).toEqual(['03-28T01:00', '03-28T01:30']);
    expect(runsFrom('2026-07-01T00:00:00Z', '30 2 28 3 *', 365 * DAY)).toEqual(['03-28T01:00']);
  });

  test('any other pattern loses the skipped hour', () => {
    expect(runsFrom('2027-03-28T00:00:00Z', '*/30 2 * * *', 12 * HOUR)).toEqual([]);
  });

  test('a fixed pattern in the repeated hour runs the first time only', () => {
    expect(runsFrom('2027-10-30T00:00:00Z', '30 2 * * *', 3 * DAY)).toEqual([
      '10-30T00:30',
      '10-31T00:30',
      '11-01T01:30',
    ]);
    expect(runsFrom('2027-01-01T00:00:00Z', '30 2 31 10 *', 365 * DAY)).toEqual(['10-31T00:30']);
    expect(runsFrom('2027-10-31T01:10:00Z', '30 2 * * *', 12 * HOUR)).toEqual([]);
  });

  test('any other pattern runs all through both hours', () => {
    const both = ['10-31T00:00', '10-31T00:30', '10-31T01:00', '10-31T01:30'];
    expect(runsFrom('2027-01-01T00:00:00Z', '*/30 2 31 10 *', 365 * DAY)).toEqual(both);
  });
});

describe.for(['step', 'stall'])('after a %s forward', (kind) => {
  function runsAfter(pattern: string, to: string, options = {}) {
    const { hal, runs, setClock } = start('2027-01-01T06:00:00Z', pattern, options);
    if (kind === 'step') setClock(to);
    else hal.stall((Date.parse(to) - Date.parse('2027-01-01T06:00:00Z')) * 1000);
    hal.advance(SECOND / 10);
    return runs;
  }

  test('a run that was missed by up to a minute is made, and an older one is not', () => {
    expect(runsAfter('30 6 * * *', '2027-01-01T06:31:00Z')).toEqual(['2027-01-01T06:30:00Z']);
    expect(runsAfter('30 6 * * *', '2027-01-01T06:31:01Z')).toEqual([]);
  });

  test('there is one call, for the last time that was missed', () => {
    expect(runsAfter('30 6 * * *', '2027-03-05T08:00:00Z', { catchUp: 30 * DAY })).toEqual(['2027-03-05T06:30:00Z']);
    expect(runsAfter('*/7 * * * * *', '2028-01-01T12:00:20Z', { catchUp: 400 * DAY })).toEqual([
      '2028-01-01T12:00:14Z',
    ]);
  });

  test('a catchUp of zero still allows the usual lateness', () => {
    expect(runsAfter('30 6 * * *', '2027-01-01T06:30:00.500Z', { catchUp: 0 })).toEqual(['2027-01-01T06:30:00Z']);
    expect(runsAfter('30 6 * * *', '2027-01-01T06:30:01Z', { catchUp: 0 })).toEqual([]);
  });
});

describe('after a step back', () => {
  function stepBack(pattern: string, from: string, to: string) {
    const rig = start('2027-01-01T06:00:00Z', pattern);
    rig.hal.advance((Date.parse(`2027-01-01T${from}Z`) - Date.parse('2027-01-01T06:00:00Z')) * 1000);
    rig.setClock(`2027-01-01T${to}Z`);
    return rig.next();
  }

  test('of up to 3 hours, a fixed pattern does not run twice', () => {
    expect(stepBack('30 6 * * *', '06:30:01', '06:29:59')).toBe('2027-01-02T06:30:00Z');
    expect(stepBack('10,30 6 * * *', '09:00:00', '06:00:00')).toBe('2027-01-02T06:10:00Z');
  });

  test('a fixed pattern makes a run that it has not made', () => {
    expect(stepBack('30 5 * * *', '06:10:00', '05:00:00')).toBe('2027-01-01T05:30:00Z');
  });

  test('any other pattern follows the new time at once', () => {
    expect(stepBack('*/10 * * * *', '09:00:00', '06:15:00')).toBe('2027-01-01T06:20:00Z');
  });

  test('of more than 3 hours, every pattern follows the new time', () => {
    expect(stepBack('30 6 * * *', '09:00:01', '06:00:00')).toBe('2027-01-01T06:30:00Z');
    expect(stepBack('*/10 * * * *', '12:00:00', '06:15:00')).toBe('2027-01-01T06:20:00Z');
  });
});

describe('a change of zone', () => {
  let E;
  beforeEach(() => {
    E = { setTimeZone: (zone) => vi.stubEnv('TZ', zone), setDST: (_, zone) => vi.stubEnv('TZ', zone) };
    vi.stubGlobal('E', E);
    onTestFinished(() => void vi.unstubAllGlobals());
  });

  test('moves the next run at once, and does not count what it puts in the past as missed', () => {
    const { hal, runs, next } = start('2027-07-01T00:00:00Z', '30 6 * * *', { catchUp: DAY });
    hal.advance(5 * HOUR);
    E.setTimeZone('Etc/GMT-1');
    expect(next()).toBe('2027-07-01T05:30:00Z');
    E.setDST(60, 'Europe/Berlin');
    hal.advance(DAY);
    expect(runs).toEqual(['2027-07-02T04:30:00Z']);
  });

  test('does not repeat a fixed run when local time goes back an hour', () => {
    const { hal, next } = start('2027-01-01T06:00:00Z', '30 6 * * *');
    hal.advance(HOUR);
    E.setTimeZone('Etc/GMT+1');
    expect(next()).toBe('2027-01-02T07:30:00Z');
    E.setTimeZone('Etc/GMT+8');
    expect(next()).toBe('2027-01-01T14:30:00Z');
  });

  test('is no longer watched once the kernel ends', () => {
    const before = { ...E };
    start('2027-01-01', '@daily');
    expect(E).not.toEqual(before);
    bootMock();
    expect(E).toEqual(before);
  });
});

describe('persist', () => {
  const PUMP = { name: 'pump', persist: true, catchUp: 2 * HOUR };

  /** Powers up with no clock, has it set to `time`, and runs for `span`. */
  function powerUp(time: string, span = MINUTE) {
    const rig = start('1970-01-01', '30 6 * * *', PUMP);
    rig.setClock(time);
    rig.hal.advance(span);
    return rig;
  }

  test('a restart does not repeat a run, even with the clock a little behind', () => {
    fakeStorage();
    expect(powerUp('2027-01-01T06:29:30Z').runs).toEqual(['2027-01-01T06:30:00Z']);
    expect(powerUp('2027-01-01T06:31:00Z', HOUR).runs).toEqual([]);
    expect(powerUp('2027-01-01T06:00:00Z', HOUR).runs).toEqual([]);
  });

  test('a run that fell in a power cut is made within catchUp, and not later', () => {
    fakeStorage();
    expect(powerUp('2027-01-01T06:00:00Z').runs).toEqual([]);
    expect(powerUp('2027-01-01T08:00:00Z').runs).toEqual(['2027-01-01T06:30:00Z']);
    expect(powerUp('2027-01-02T08:31:00Z').runs).toEqual([]);
    const kept = start('2027-01-05T07:00:00Z', '30 6 * * *', PUMP);
    kept.hal.advance(SECOND);
    expect(kept.runs).toEqual(['2027-01-05T06:30:00Z']);
  });

  test('a run made under a wrong date does not hold up the right ones', () => {
    fakeStorage();
    powerUp('2037-01-01T06:30:00Z');
    expect(powerUp('2027-01-01T06:29:30Z').runs).toEqual(['2027-01-01T06:30:00Z']);
    expect(powerUp('2027-01-01T06:40:00Z').runs).toEqual([]);
  });

  test('Storage is written once a run, before the callback, and at no other time', () => {
    const storage = fakeStorage();
    const { hal } = bootMock({ wallClock: new Date('2027-01-01T12:00:00Z') });
    const writes: number[] = [];
    schedule('30 6 * * *', () => writes.push(storage.writes), PUMP);
    hal.setWallClock(new Date('2027-01-01T11:00:00Z'));
    hal.advance(3 * DAY);
    expect([writes, storage.writes]).toEqual([[1, 2, 3], 3]);
  });

  test('format 1 is written, and read', () => {
    const { files } = fakeStorage();
    files.set('tw.0.pump', '{"version":1,"count":8,"due":1798785000}');
    files.set('tw.1.pump', '{"version":1,"count":7,"due":1798698600}');
    expect(powerUp('2027-01-01T06:40:00Z', DAY).runs).toEqual(['2027-01-02T06:30:00Z']);
    expect(Object.fromEntries(files)).toEqual({
      'tw.0.pump': '{"version":1,"count":8,"due":1798785000}',
      'tw.1.pump': '{"version":1,"count":9,"due":1798871400}',
    });
  });

  test('a write that is cut at any byte keeps the run before it, and its own run is made after the restart', () => {
    for (let bytes = -1; bytes < 40; bytes++) {
      const storage = fakeStorage();
      const options = { ...PUMP, catchUp: 2 * DAY };
      powerUp('2027-01-01T06:00:00Z', DAY + HOUR);
      storage.cutAfter = bytes;
      powerUp('2027-01-03T06:30:00Z');
      expect(start('2027-01-02T07:00:00Z', '30 6 * * *', options).next()).toBe('2027-01-03T06:30:00Z');
      const restarted = powerUp('2027-01-03T06:35:00Z');
      expect([restarted.runs, restarted.errors]).toEqual([['2027-01-03T06:30:00Z'], []]);
    }
  });

  test('a full Storage is reported, the runs are made, and the last entry stays', () => {
    const storage = fakeStorage();
    const { hal, runs, errors } = powerUp('2027-01-01T06:30:00Z');
    storage.full = true;
    hal.advance(2 * DAY);
    expect([runs.length, errors.map(({ name }) => name)]).toEqual([3, ['pump', 'pump']]);
    expect([...storage.files.values()]).toEqual(['{"version":1,"count":1,"due":1798785000}']);
  });

  test('a file of a later format is reported and left as it is', () => {
    const storage = fakeStorage();
    storage.files.set('tw.1.pump', '{"version":2}');
    const { runs, errors } = powerUp('2027-01-01T06:29:30Z');
    expect([runs.length, storage.writes]).toEqual([1, 0]);
    expect(String(errors[0].error)).toContain('tw.1.pump is not format version 1');
  });

  test('two schedules cannot keep their runs under one name', () => {
    fakeStorage();
    const { job } = powerUp('2027-01-01');
    expect(() => schedule('@daily', () => {}, PUMP)).toThrow('another schedule persists as "pump"');
    job.cancel();
    expect(schedule('@daily', () => {}, PUMP).next()).toBeDefined();
  });
});
