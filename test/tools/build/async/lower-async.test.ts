import { describe, expect, test } from 'vitest';
import { describeOnLinux, runOnLinux } from '../../../support/devices.ts';
import { describeOn } from '../../../support/targets/index.ts';
import { buildAlone, completeProgram, runInSandbox, runOnNode } from '../harness.ts';
import { asyncPrograms } from './programs.ts';

const builds = new Map<string, Promise<{ code: string }>>();

async function expectSameAsNode(body: string, run: (code: string) => Promise<string[]>): Promise<void> {
  const source = completeProgram(body);
  if (!builds.has(source)) builds.set(source, buildAlone({ 'app.js': source }));
  expect(await run((await builds.get(source)!).code)).toEqual(await runOnNode(source));
}

describe('async functions keep their meaning, in the sandbox', () => {
  test.for(Object.entries(asyncPrograms))('%s', ([, body]) => expectSameAsNode(body, runInSandbox));
});

describeOnLinux('async functions keep their meaning', () => {
  test.for(Object.entries(asyncPrograms))('%s', ([, body]) => expectSameAsNode(body, runOnLinux));

  async function printedNumbers(source: string): Promise<number[]> {
    const { code } = await buildAlone({ 'app.js': `${source}; console.log('@done');` });
    return (await runOnLinux(code)).map(Number);
  }

  test('an endless loop keeps to the same memory', async () => {
    const [early, late] = await printedNumbers(`
      async function inner(turn) { try { if (turn % 2) throw await turn; } finally { await 0; } }
      for (let turn = 0; turn <= 2000; turn++) {
        try { await inner(turn); } catch { await (() => turn)(); }
        if (turn === 1000 || turn === 2000) console.log(process.memory().usage);
      }`);
    expect(early).toBeGreaterThan(0);
    expect(late).toBe(early);
  });

  test('a call that is broken off can be found and failed', async () => {
    const printed = await printedNumbers(`
      const endless = () => { console.log(endless()); };
      async function inner() { endless(); }
      async function outer() { try { await 0; await inner(); } finally { console.log(2); } }
      const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
      await pause();
      setTimeout(() => console.log(Promise['_tw'].top), 5);
      await pause();
      process.on('uncaughtException', () => {});
      const ended = outer().catch(console.log);
      setTimeout(() => { const { top } = Promise['_tw']; Promise['_tw'].top = 0; top.fail(3); }, 20);
      await ended`);
    expect(printed).toEqual([0, 2, 3]);
  });

  test('a call with no loop leaves nothing for the garbage collector', async () => {
    const [collected] = await printedNumbers(`
      async function add(a, b) { return (await a) + (await b); }
      process.memory();
      for (let turn = 0; turn < 200; turn++) await add(turn, Promise.resolve(1));
      console.log(process.memory().gc);`);
    expect(collected).toBeLessThan(200);
  });
});

describeOn(['pico-off-usb'], 'the C stack', (target) => {
  test.for([
    ['in an expression', 'return 1 + (await level(n - 1));'],
    ['in a loop and a try', 'for (let i = 0; i < 1; i++) try { await level(n - 1); } finally { n++; } return n;'],
  ])('takes at most 1.5 KB for an async call %s', async ([, nestedCall]) => {
    const deepestAt = async (depth: number): Promise<number> => {
      const { code } = await buildAlone({
        'app.js': `async function level(n) { if (n) { ${nestedCall} } await 0; return 0; }
          level(${depth}).then(() => console.log('@done'));`,
      });
      return (await target.run(code)).stack!.deepest;
    };
    const bytesForEach = ((await deepestAt(8)) - (await deepestAt(4))) / 4;
    expect(bytesForEach).toBeGreaterThan(0);
    expect(bytesForEach).toBeLessThanOrEqual(1500);
  });
});
