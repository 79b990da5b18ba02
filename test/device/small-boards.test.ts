import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { README_EXAMPLE } from '../support/readme.ts';
import { describeOn } from '../support/targets/index.ts';

/** Espruino ends a program that leaves less stack than this. */
const GUARD_BYTES = 512;

const countChanges = (board, pin) => board.pinChanges.filter((change) => change.pin === pin).length;

describeOn(['mdbt42q'], 'the smallest stack', (target) => {
  const LED = 'D1';

  test("runs the README's example with 1 KB to spare", async ({ annotate }) => {
    const board = await target.start(await buildText(README_EXAMPLE, target.boardId));
    board.pinChanges.length = 0;
    await board.waitFor(/^up for 20\.[01]/);
    const { deepest, size } = await board.stack();
    await annotate(`deepest stack: ${deepest} of ${size} bytes`);
    expect(board.lines).toHaveLength(2);
    expect(countChanges(board, LED)).toBeOneOf([60, 61]);
    expect(size - deepest).toBeGreaterThanOrEqual(1024);
  });

  const EXAMPLES = {
    async blinker(board) {
      await board.run(1);
      board.pinChanges.length = 0;
      await board.run(2);
      expect([board.lines, countChanges(board, LED)]).toEqual([[], 6]);
    },
    async metronome(board) {
      await board.run(5);
      expect(board.lines).toEqual([]);
      expect(countChanges(board, LED)).toBeGreaterThanOrEqual(4);
    },
    async 'button-game'(board) {
      await board.waitFor('Too slow!', 7);
      for (let step = 0; step < 250 && countChanges(board, LED) < 3; step++) await board.run(0.02);
      await board.run(0.2);
      board.setPin('D2', true);
      await board.waitFor(/^2\d\d ms$/, 1);
    },
    async logger(board) {
      await board.ask('setTime(6 * 3600 - 1)');
      await board.waitFor(/^1970-01-01T06:00:00.000Z +\d+ samples, mean 25.0 C$/, 3);
    },
    async 'rtc-clock'(board) {
      board.setWave('D2', 32_768);
      await board.run(2.5);
      await board.ask('setTime(59)');
      await board.waitFor(/^00:01 +the board's own clock has gained -?0\.\d\d s$/, 3);
      expect(countChanges(board, LED)).toBeGreaterThanOrEqual(2);
    },
    async 'serial-watchdog'(board) {
      await board.waitFor('link lost', 3);
      expect(countChanges(board, LED)).toBe(1);
    },
    async 'console-demo'(board) {
      await board.waitFor(/^report: \d+ samples/, 8);
      board.write('tw("list")\n');
      await board.waitFor(/redraw/, 8);
    },
  };

  test.for(Object.keys(EXAMPLES))('runs the example %s', async (name, { annotate }) => {
    // An nRF52's serial port has no default pins.
    const source = readFileSync(new URL(`../../examples/${name}.ts`, import.meta.url), 'utf8');
    const wired = source.replace('Serial1.setup(9600)', 'Serial1.setup(9600, { rx: D8, tx: D6 })');
    // This image has 32 KB of Storage, where a real board has 40, and the console in machine code needs 33.
    const board = await target.start(await buildText(wired, target.boardId, name === 'console-demo'));
    board.pinChanges.length = 0;
    await EXAMPLES[name](board);
    const { deepest, size } = await board.stack();
    await annotate(`deepest stack: ${deepest} of ${size} bytes`);
    expect(board.lines.join('\n')).not.toMatch(/Uncaught|Interrupted/);
    expect(size - deepest).toBeGreaterThan(GUARD_BYTES);
  });
});

describeOn(['pico-off-usb', 'puck', 'mdbt42q'], 'async functions that await each other', (target) => {
  /** A task, and below it a chain of calls of which the last sleeps. docs/boards.md gives the depth that fits. */
  async function nest(depth) {
    const source = `import { ms, sleep, spawn } from 'tickwork';
      async function level(left) { if (left > 1) return 1 + (await level(left - 1)); await sleep(ms(1)); return 1; }
      spawn(async () => { await sleep(ms(10)); const depth = await level(${depth}); console.log(depth + '\\n@done'); });`;
    const { lines, stack } = await target.run(await buildText(source, target.boardId));
    expect(lines).toEqual([String(depth)]);
    return stack;
  }

  const DEEPEST = { pico: 17, puck: 6, mdbt42q: 3 }[target.boardId];

  test(`nest ${DEEPEST} deep, at no more than 1.5 KB of stack a call`, async ({ annotate }) => {
    const [shallower, deeper] = [await nest(DEEPEST - 1), await nest(DEEPEST)];
    const each = deeper.deepest - shallower.deepest;
    await annotate(`deepest stack: ${deeper.deepest} of ${deeper.size} bytes, and ${each} a call`);
    expect(each).toSatisfy((bytes) => bytes > 0 && bytes <= 1536);
    expect(deeper.size - deeper.deepest).toBeGreaterThan(GUARD_BYTES);
  });
});

describeOn(['pico-off-usb'], 'a full queue', (target) => {
  test('holds 660 timers, and serves every one', async ({ annotate }) => {
    const source = `import { after, seconds } from 'tickwork';
      let held = 0, served = 0;
      const serve = () => { if (++served === held) console.log(served + '\\n@done'); };
      try { for (;;) { after(seconds(5), serve); held++; } } catch (error) { console.log(error.message + '\\n' + held); }`;
    const { lines } = await target.run(await buildText(source, target.boardId));
    await annotate(`${lines[1]} timers`);
    expect(lines).toEqual([expect.stringContaining('out of RAM'), lines[2], lines[1]]);
    expect(Number(lines[1])).toBeGreaterThanOrEqual(660);
  });
});

describeOn(['bangle2'], 'a build for the watch', (target) => {
  const source = `import { after, ms } from 'tickwork';
    ['first', 'second', 'third\\n@done'].forEach((text, index) => after(ms(100 * (index + 1)), () => console.log(text)));`;

  test('runs with --portable', async () => {
    const { lines } = await target.run(await buildText(source, target.boardId, true));
    expect(lines).toEqual(['first', 'second', 'third']);
  });

  test('says that it needs --portable otherwise', async () => {
    const board = await target.start(await buildText(source, target.boardId));
    await board.run(1);
    expect(board.lines[0]).toMatch(/emulator runs no machine code: build with --portable/);
  });
});
