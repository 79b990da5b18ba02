import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../../tools/build/paths.ts';
import { findSamples, typeErrorsIn } from './samples.ts';

const markdownIn = (folder: string): string[] =>
  readdirSync(packageFile(folder)).filter((name) => name.endsWith('.md'));

test('every TypeScript sample in the README and the docs type-checks', () => {
  const pages = [...markdownIn('.'), ...markdownIn('docs').map((name) => `docs/${name}`)];
  const samples = pages.flatMap((page) => findSamples(page, readFileSync(packageFile(page), 'utf8')));
  expect(samples).not.toEqual([]);
  expect(typeErrorsIn(samples)).toEqual([]);
});

test('a wrong sample is reported with its line, and a right one is not', () => {
  const blocks = [
    "// blink.ts\nimport { every, hz } from 'tickwork';\nexport const blink = every(hz(3), () => LED1.toggle());",
    "import { after } from 'tickwork';\nafter(500, () => undefined);",
    'blink;',
    'Buffer.from("Node is not here");',
    `import { createMockHal } from 'tickwork/testing'; import { expect } from 'vitest'; import { blink } from './blink.ts';
     expect(blink).toBeTypeOf('number'); createMockHal().rewind();`,
    "import { tickwork } from 'tickwork/rollup';\ntickwork({ board: 'uno' });",
  ];
  const page = blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join('');
  expect(typeErrorsIn(findSamples('page.md', page))).toEqual([
    expect.stringMatching(/^page\.md:8: .*'Duration'/),
    expect.stringMatching(/^page\.md:11: Cannot find name 'blink'/),
    expect.stringMatching(/^page\.md:14: Cannot find name 'Buffer'/),
    expect.stringMatching(/^page\.md:18: .*'rewind'/),
    expect.stringMatching(/^page\.md:22: .*"uno"/),
  ]);
});
