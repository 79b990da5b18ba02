import { minutes, ms, seconds } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { expect, test } from 'vitest';

const example = (name) => new URL(`../../examples/${name}.ts`, import.meta.url);

test('blinker toggles three times a second', async () => {
  const board = await simulate(example('blinker'));
  let changes = 0;
  while (board.now < seconds(10)) {
    await board.advance(ms(100));
    if (board.read('LED1') !== changes % 2) changes++;
  }
  expect(changes).toBe(30);
});

test('serial-watchdog notices silence, and the end of it', async () => {
  const board = await simulate(example('serial-watchdog'));
  for (const silence of [seconds(1), ms(1500)]) {
    await board.advance(silence);
    board.send('Serial1', 'x');
  }
  await board.advance(ms(1999));
  expect(board.read('LED1')).toBe(0);
  await board.advance(ms(1));
  expect(board.read('LED1')).toBe(1);
  board.send('Serial1', 'x');
  await board.advance(seconds(1));
  expect(board.output).toEqual(['link lost', 'link back']);
});

test('logger reports at the time of day', async () => {
  const board = await simulate(example('logger'), { date: '2027-01-01T05:59:00Z' });
  await board.advance(minutes(2));
  expect(board.output.join('\n')).toMatch(
    /^sampling at 60 Hz\n2027-01-01T06:00:00.000Z {2}3600 samples, mean [\d.]+ C$/,
  );
});

test('rtc-clock keeps the time of its wave, on a board that is 1 % fast', async () => {
  const board = await simulate(example('rtc-clock'), { clockErrorPpm: 10_000 });
  await board.advance(seconds(121));
  expect(board.output).toEqual([
    "00:01  the board's own clock has gained 0.60 s",
    "00:02  the board's own clock has gained 1.20 s",
  ]);
});
