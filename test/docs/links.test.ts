import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../tools/build/paths.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { brokenLinksIn } from './links.ts';

test('every relative link and anchor in the README and the docs resolves', () => {
  const docs = readdirSync(packageFile('docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...docs.map((name) => `docs/${name}`)];
  expect(pages.flatMap((page) => brokenLinksIn(packageFile(page)).map((link) => `${page}: ${link}`))).toEqual([]);
});

test('a missing file or heading is reported, and code is not taken for a link or a heading', () => {
  const folder = tempFolder({
    'other.md': '# Why `await`, then?\n## Costs\n## Costs\n```sh\n# comment\n```\n',
    'page.md': [
      '# Top',
      '[a](#top) [b](other.md#why-await-then) [c](other.md#costs-1) [d](https://example.com/#e) `f[0](g)`',
      '[h](#bottom) ![i](gone.png) [j](other.md#comment) [k](other.md#costs-2)',
      '[l]: gone.md',
    ].join('\n'),
  });
  expect(brokenLinksIn(join(folder, 'page.md'))).toEqual([
    '#bottom',
    'gone.png',
    'other.md#comment',
    'other.md#costs-2',
    'gone.md',
  ]);
});
