import { ms } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { expect, test } from 'vitest';

// The first simulate loads the compilers, which can take a slow computer longer than Vitest's usual limit.
test('each second, the LED flashes for 100 ms and a line is printed', { timeout: 60_000 }, async () => {
  const board = await simulate('src/app.ts');

  await board.advance(ms(1050));
  expect(board.read('LED1')).toBe(1);

  await board.advance(ms(100));
  expect(board.read('LED1')).toBe(0);

  await board.advance(ms(1000));
  expect(board.output).toEqual(['up for 1 s', 'up for 2 s']);
});
