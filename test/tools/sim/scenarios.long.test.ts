import { seconds } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../support/scenarios.ts';

test.for(SCENARIOS)('$name prints its lines in sim', async ({ app, expected }) => {
  const board = await simulate(app);
  await board.advance(seconds(30));
  expect(board.output.filter(Boolean)).toEqual([...expected, '@done']);
});
