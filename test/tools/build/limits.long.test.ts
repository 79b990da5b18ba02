import { expect, test } from 'vitest';
import { MAX_NESTING } from '../../../tools/build/source/limits.ts';
import { nestings } from './nestings.ts';
import { buildForHost, buildProject, runPlainly } from './project.ts';

test.for(Object.entries(nestings))('%s just inside the limit are built', async ([, nest]) => {
  const files = { 'app.ts': nest(MAX_NESTING - 10) };
  expect(runPlainly((await buildProject(files)).code).lines).toEqual(['1']);
  expect(runPlainly(await buildForHost(files)).lines).toEqual(['1']);
});
