import { expect, test } from 'vitest';
import { zoneScript } from '../../../tools/zone/zone.ts';

const TODAY = new Date('2026-12-21T00:00:00Z');
const callFor = (name) => zoneScript(name, TODAY).split('\n').at(-1);

test.for([
  ['Europe/Berlin', 'E.setDST(60, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);'],
  ['europe/london', 'E.setDST(60, 0, 4, 0, 2, 0, 60, 4, 0, 9, 0, 120);'],
  ['America/Los_Angeles', 'E.setDST(60, -480, 1, 0, 2, 0, 120, 0, 0, 10, 0, 120);'],
  ['Australia/Lord_Howe', 'E.setDST(30, 630, 0, 0, 9, 0, 120, 0, 0, 3, 0, 120);'],
  ['Asia/Jerusalem', 'E.setDST(60, 120, 3, 4, 2, 1, 120, 4, 0, 9, 0, 120);'],
  ['America/Santiago', 'E.setDST(60, -240, 0, 6, 8, 1, 0, 0, 6, 3, 1, 0);'],
  ['Asia/Kathmandu', 'E.setTimeZone(5.75);'],
  [' UTC ', 'E.setTimeZone(0);'],
])('%s gives %s', ([name, call]) => {
  expect(callFor(name)).toBe(call);
});

test('the comment says the rule in words', () => {
  expect(zoneScript('Asia/Jerusalem', TODAY)).toContain(
    'from 02:00 on the Friday after the fourth Thursday of March to 02:00 on the last Sunday of October.',
  );
});

test('a zone that follows the moon is refused, with the call that is right for now', () => {
  expect(() => zoneScript('Africa/Casablanca', new Date('2022-01-01'))).toThrow(
    /not change its clocks by a yearly rule.*Until 2022-03-27, this is right: E.setTimeZone\(1\);/,
  );
});

test.for([
  ['Europe/Berln', 'Did you mean Europe/Berlin?'],
  ['new york', 'Did you mean America/New_York?'],
  ['BST', 'Name a region and a city'],
  ['', 'Name a region and a city'],
])('%j is refused with a hint', ([name, hint]) => {
  expect(() => callFor(name)).toThrow(hint);
});
