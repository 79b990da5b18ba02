import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { SCENARIOS } from '../../support/scenarios.ts';

test.for(SCENARIOS)('$name prints its lines in sim', async ({ app, expected }) => {
  const { stdout, stderr, exitCode } = await runCli(['sim', app, '--for', '30s']);
  expect(stdout.split('\n').filter(Boolean), stderr).toEqual([...expected, '@done']);
  expect(exitCode, stderr).toBe(0);
});
