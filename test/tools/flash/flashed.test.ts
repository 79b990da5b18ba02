import { expect, test } from 'vitest';
import { findFlashed, rememberFlashed } from '../../../tools/flash/flashed.ts';
import { stampOf, STARTING } from '../../../tools/flash/program.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const map = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });

test('a build is found by its stamp, and one in RAM also when it did not reach its end', () => {
  const folder = tempFolder();
  const inRam = { code: 'fail();', map };
  const saved = { code: 'work();', map };
  rememberFlashed(inRam, 'ram', folder);
  rememberFlashed(saved, 'storage', folder);
  const stamps = [stampOf(saved.code), stampOf(inRam.code), STARTING, stampOf('other();')];
  expect(stamps.map((stamp) => findFlashed(stamp, folder))).toEqual([saved, inRam, inRam, undefined]);
});
