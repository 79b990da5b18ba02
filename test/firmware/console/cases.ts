// What people type, with the value or the refusal that it must get. The host and both real targets run the same cases.

export const DURATIONS: [text: string, microseconds: number][] = [
  ['500ms', 500_000], ['500 ms', 500_000], ['  500   MS ', 500_000], ['1.5s', 1_500_000], ['.5s', 500_000], ['5.s', 5e6], ['1.1s', 1_100_000],
  ['2m', 120e6], ['2 min', 120e6], ['1h30m', 5400e6], ['1 h 30 m', 5400e6], ['1d2h3m4s5ms6us', 93_784_005_006], ['0s', 0],
  ['010s', 10e6], ['07.5s', 7.5e6], ['0.s', 0], ['1000.1s', 1_000_100_000], ['4000000000us', 4e9], ['0.5us', 0.5], ['36500d', 3.1536e15], ['50Hz', 20_000],
  ['0.5 hz', 2e6], ['2048HZ', 488.28125], ['250us', 250], ['250µs', 250], ['250μs', 250], ['250 µS', 250], ['250μS', 250],
];

export const BAD_DURATIONS: [text: string, cause: RegExp][] = [
  ['500', /needs a unit/], ['1h30', /needs a unit/], ['5 parsecs', /needs a unit/], ['1e3ms', /needs a unit/], ['0x10s', /needs a unit/],
  ['1 000ms', /needs a unit/], ['1:30', /needs a unit/], ['1s60Hz', /Hz alone/], ['60Hz1s', /Hz alone/], ['5mHz', /needs a unit/],
  ['1,5s', /comma/], ['1,000ms', /comma/], ['-5s', /negative/], ['30m1h', /large to small/], ['1s1s', /large to small/],
  ['1m1min', /large to small/], ['', /not a time/], ['ms', /not a time/], ['1.2.3s', /not a time/], ['1..2s', /not a time/],
  ['.s', /not a time/], ['+5s', /not a time/], ['5s;', /not a time/], ['Infinity', /not a time/], ['0Hz', /too long/], ['99999d', /too long/],
];

export const DATES: [text: string, iso: string][] = [
  ['2027-01-31T08:30:00Z', '2027-01-31T08:30:00.000Z'],
  ['2027-01-31t08:30z', '2027-01-31T08:30:00.000Z'],
  ['2027-01-31 08:30:09 +01:00', '2027-01-31T07:30:09.000Z'],
  ['2027-01-31T08:30:00-0530', '2027-01-31T14:00:00.000Z'],
  ['2027-01-01T00:00:00+14', '2026-12-31T10:00:00.000Z'],
  ['2028-02-29T23:59:59.250Z', '2028-02-29T23:59:59.250Z'],
  ['2027-07-07T07:07:07.500Z', '2027-07-07T07:07:07.500Z'],
  ['2027-08-09T08:09:08,5Z', '2027-08-09T08:09:08.500Z'],
];

export const BAD_DATES: [text: string, cause: RegExp][] = [
  ['2027-01-31T08:30:00', /needs Z or an offset/], ['2027-01-31T08:30:00 CET', /needs Z or an offset/],
  ['2027-01-31T08:30+1', /needs Z or an offset/], ['2027-01-31T08:30+01:60', /needs Z or an offset/],
  ['2027-01-31T08:30+25:00', /needs Z or an offset/], ['2027-01-31T08:30:00Z now', /needs Z or an offset/],
  ['2027-01-31', /not a time like/], ['01/02/2027 08:30Z', /not a time like/], ['2027-01-31T08:30:5Z', /not a time like/],
  ['2027-01-31T08:30.5Z', /not a time like/], ['1800000000', /not a time like/], ['2027-02-29T00:00Z', /not a real time/],
  ['2027-01-31T24:00Z', /not a real time/], ['2027-01-31T08:30:60Z', /not a real time/], ['1969-12-31T23:59Z', /not a real time/],
  ['1970-01-01T00:00+01:00', /not a real time/],
];
