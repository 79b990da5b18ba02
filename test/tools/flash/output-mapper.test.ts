import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createOutputMapper } from '../../../tools/flash/output-mapper.ts';

/** All of this script comes from the third line of app.ts. */
const BUILT = {
  code: 'sensor.read();',
  map: JSON.stringify({ version: 3, sources: [resolve('app.ts')], names: [], mappings: 'AAEA' }),
};

function show(...lines: string[]): string[] {
  return lines.flatMap(createOutputMapper(BUILT));
}

test.for([
  ['as Espruino prints it', '    at .bootcde:1:8', BUILT.code],
  ['without its indent, as a timer reports it', 'at .bootcde:1:8', BUILT.code],
  ['without an excerpt, as on Linux', '    at .bootcde:1:8', ''],
])('a frame %s becomes a file and line', ([, heading, excerpt]) => {
  expect(show('Uncaught Error', heading, excerpt, '       ^', 'next')).toEqual([
    'Uncaught Error',
    '    at app.ts:3:1',
    'next',
  ]);
});

test('the frame that shares a line with OUT OF MEMORY is placed too', () => {
  expect(show('OUT OF MEMORY    at .bootcde:1:8', BUILT.code, '       ^')).toEqual([
    'OUT OF MEMORY',
    '    at app.ts:3:1',
  ]);
});

test('output that only looks like a frame is not lost', () => {
  expect(show('at 12:30:00', 'water', 'at noon')).toEqual(['at 12:30:00', 'water', 'at noon']);
});
