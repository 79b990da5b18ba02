import { ms, seconds } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { describe, expect, test } from 'vitest';

const start = (name, pins = {}) =>
  simulate(new URL(`../../examples/${name}.ts`, import.meta.url), { board: 'rp2040', pins });

/** Lets time pass, and returns the milliseconds at whose end the LED was newly lit. */
async function flashesWithin(board, length, most = Infinity) {
  const times: number[] = [];
  for (const end = board.now + length; board.now < end && times.length < most;) {
    const wasLit = board.read('LED1');
    await board.advance(ms(1));
    if (board.read('LED1') && !wasLit) times.push(Math.round(board.now / 1000));
  }
  return times;
}

describe('button-game', () => {
  async function untilLit(board) {
    expect(await flashesWithin(board, seconds(4), 1)).toHaveLength(1);
    return board;
  }

  test('times a press by its edge, and not by the end of the debounce', async () => {
    const board = await untilLit(await start('button-game'));
    await board.advance(ms(250));
    board.press('D2');
    await board.advance(ms(19));
    expect(board.output).toEqual([]);
    await board.advance(ms(2));
    // The LED was lit at a random moment of the millisecond in which it was seen.
    expect(board.output).toEqual([expect.stringMatching(/^25[01] ms$/)]);
    expect(board.read('LED1')).toBe(0);
  });

  test('gives up after two seconds, and plays another round', async () => {
    const board = await untilLit(await start('button-game'));
    await board.advance(ms(1998));
    expect(board.output).toEqual([]);
    await board.advance(ms(2));
    expect(board.output).toEqual(['Too slow!']);
    expect(board.read('LED1')).toBe(0);
    await untilLit(board);
  });

  test('catches a press before the light', async () => {
    const board = await start('button-game');
    await board.advance(ms(500));
    board.press('D2');
    expect(await flashesWithin(board, ms(1500))).toEqual([]);
    expect(board.output).toEqual(['Too early!']);
  });

  test('takes neither a release nor a short spike for a press', async () => {
    const board = await untilLit(await start('button-game', { D2: 1 }));
    for (const [level, length] of [
      [0, ms(100)],
      [1, ms(5)],
      [0, seconds(2)],
    ]) {
      board.set('D2', level);
      await board.advance(length);
    }
    expect(board.output).toEqual(['Too slow!']);
  });
});

describe('metronome', () => {
  const KNOB_AT = { 60: 0.1, 120: 0.4, 240: 1 };
  const near = (...times) => times.map((time) => expect.toSatisfy((seen) => seen === time || seen === time + 1));

  test('counts a new tempo from the last beat', async () => {
    const board = await start('metronome', { D28: KNOB_AT[60] });
    expect(await flashesWithin(board, ms(2120))).toEqual(near(1000, 2000));
    board.set('D28', KNOB_AT[120]);
    expect(await flashesWithin(board, ms(1000))).toEqual(near(2500, 3000));
    board.set('D28', KNOB_AT[60]);
    expect(await flashesWithin(board, ms(2000))).toEqual(near(4000, 5000));
  });

  test('beats once, and not three times, when a faster tempo is long overdue', async () => {
    const board = await start('metronome', { D28: KNOB_AT[60] });
    await board.advance(ms(1820));
    board.set('D28', KNOB_AT[240]);
    expect(await flashesWithin(board, ms(600))).toEqual(near(1850, 2100, 2350));
  });

  test('holds the beat between two presses, and keeps the time that it had left', async () => {
    const board = await start('metronome', { D28: KNOB_AT[60] });
    await board.advance(ms(1300));
    board.press('D2');
    expect(await flashesWithin(board, seconds(3))).toEqual([]);
    board.press('D2');
    expect(await flashesWithin(board, seconds(2))).toEqual(near(5000, 6000));
  });
});
