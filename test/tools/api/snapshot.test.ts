import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describePublicApi, SNAPSHOT_FILE } from '../../../maintenance/api/snapshot.ts';

test('the public API is as its snapshot has it', () => {
  const advice = 'If the change only adds to the API, run `npm run api`. Nothing may be removed or changed';
  expect(describePublicApi(), advice).toBe(readFileSync(SNAPSHOT_FILE, 'utf8').replaceAll('\r\n', '\n'));
});
