import { expect, test } from 'vitest';
import { MAX_FILE_BYTES, MAX_NESTING } from '../../../tools/build/source/limits.ts';
import { nestings } from './nestings.ts';
import { buildProject, runPlainly } from './project.ts';

const tooDeep = /app\.[jt]s:\d+:\d+: .*nested more than 400 levels/;

test.for(Object.entries(nestings))('10,000 levels of %s are refused', async ([, nest]) => {
  await expect(buildProject({ 'app.ts': nest(10_000) })).rejects.toThrow(tooDeep);
  await expect(buildProject({ 'app.js': nest(10_000) })).rejects.toThrow(tooDeep);
  await expect(buildProject({ 'app.ts': nest(MAX_NESTING + 1) })).rejects.toThrow(tooDeep);
});

test('types that nest without end are refused', async () => {
  await expect(buildProject({ 'app.ts': `let a: ${'A<B, '.repeat(10_000)}C${'>'.repeat(10_000)};` })).rejects.toThrow(
    tooDeep,
  );
});

test('length is not taken for depth', async () => {
  const source = `const text = '${'('.repeat(2000)}', pattern = /${'\\('.repeat(2000)}/ // ${'['.repeat(2000)}
    const list = [${'-1, '.repeat(2000)}]
    ${'list[0] += 1\n'.repeat(600)} print(list[0], text.length)`;
  expect(runPlainly((await buildProject({ 'app.ts': source })).code).lines).toEqual(['599 2000']);
});

test('a file past the size limit is refused, imported or not', async () => {
  const large = `//${' '.repeat(MAX_FILE_BYTES)}`;
  await expect(buildProject({ 'app.ts': large })).rejects.toThrow(/^\S[^:]*app\.ts:1:1: The file has 1048578 bytes/);
  await expect(buildProject({ 'app.js': 'require("Big")', 'modules/Big.js': large })).rejects.toThrow(
    /Big\.js:1:1: .*limit/,
  );
});
