import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { splitLines } from '../../../tools/link/lines.ts';
import { type Built, createLocator, mapErrorText, readBuilt, writeBuilt } from '../../../tools/positions/positions.ts';
import { describeOn, type Target } from '../../support/targets/index.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { buildProject } from '../build/project.ts';

const places = (text: string): string[] => text.match(/\w+\.[jt]s:\d+/g) ?? [];

describe('a frame', () => {
  const build = (): Promise<Built> =>
    buildProject({
      'app.js': 'function first(o) {\n  print(1, 2, 3);\n  o.a.b();\n}\nfunction second(o) {\n  o.a.b();\n}',
    });
  const frame = (heading: string, excerpt: string, caret: number): string =>
    `${heading}\r\n${excerpt}\r\n${' '.repeat(caret)}^`;

  test('from RAM is told from the same text elsewhere by its column', async () => {
    const built = await build();
    expect(places(mapErrorText(frame('    at second (:1:4)', 'o.a.b()', 3), built))).toEqual(['app.js:6']);
    expect(places(mapErrorText(frame('    at :1:17', 'print(1,2,3);o.a.b()', 16), built))).toEqual(['app.js:3']);
  });

  test('is read in the form of older firmware, and with spaces that tokens add', async () => {
    const text = frame('in function "first" called from line 1 col 17', '...nt(1, 2, 3);o.a.b()', 18);
    expect(places(mapErrorText(text, await build()))).toEqual(['app.js:3']);
  });

  test('of other code stays as it is, like all other text', async () => {
    const text = `Uncaught Error: x\n${frame('    at REPL (:1:4)', 'foo.bar()', 3)}\nhello ^`.replaceAll('\r', '');
    expect(mapErrorText(text, await build())).toBe(text);
  });
});

test('a saved build is read back, unless it is missing or damaged', async () => {
  const file = join(tempFolder(), 'deep', 'app.js');
  const { code, map } = await buildProject({ 'app.js': 'print(1)' });
  expect(readBuilt(file)).toBeUndefined();
  writeBuilt(file, { code, map });
  expect(readBuilt(file)).toEqual({ code, map });
  writeFileSync(`${file}.map`, map.slice(0, 20));
  expect(readBuilt(file)).toBeUndefined();
});

const faulty = {
  'app.ts': `import { after, ms, sleep, spawn } from 'tickwork';
    interface Unused { a: 1 }
    after(ms(10), () => {
      require('Sensor').read();
    });
    spawn(async () => {
      await sleep(ms(300));
      throw new Error('in a task');
    });
    setTimeout(() => print('@done'), 900);
    after(-1 as never, () => {});`,
  'modules/Sensor.js': 'exports.read = function (bus) {\n  print("reading");\n  return bus.port.read();\n};',
};

async function placesPrinted(target: Target, from: 'ram' | 'flash', minify: boolean): Promise<string[]> {
  const built = await buildProject(faulty, target.boardId, minify);
  const locate = createLocator(built);
  const found: string[] = [];
  const board = await target.start();
  board.onData(splitLines((line) => found.push(...places(locate(line) ?? ''))));
  await board.load(built.code, from);
  await board.waitFor(/^@done/);
  return found;
}

/** At start-up, then in a driver under a timer, then in a task. */
const expected = ['app.ts:11', 'Sensor.js:3', 'app.ts:4', 'app.ts:8'];

describeOn(['linux', 'rp2040'], 'errors lead to the lines of the source', (target) => {
  // The Linux interpreter prints no excerpt, so it says too little about a program in RAM.
  const ways = target.id === 'linux' ? (['flash'] as const) : (['flash', 'ram'] as const);

  test.for(ways.flatMap((from) => [[from, true] as const, [from, false] as const]))(
    'from %s (minified: %s)',
    async ([from, minify]) => {
      expect(await placesPrinted(target, from, minify)).toEqual(expected);
    },
  );
});
