import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { generate } from 'astring';
import fc from 'fast-check';
import { type OutputAsset, rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { parse } from '../../../tools/build/ast.ts';
import { buildApp } from '../../../tools/build/build.ts';
import { bundleForHost } from '../../../tools/build/host.ts';
import { spellNumber } from '../../../tools/build/passes/numbers.ts';
import { packageFile } from '../../../tools/build/paths.ts';
import tickwork from '../../../tools/build/rollup.ts';
import { shrink } from '../../../tools/build/shrink/shrink.ts';
import { describeOnRp2040, runOnRp2040 } from '../../support/devices.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { buildAlone, runInSandbox } from './harness.ts';
import { buildProject, writeProject } from './project.ts';

const blinker = packageFile('examples/blinker.ts');

describe('an application', () => {
  test('may have a byte-order mark, CRLF, enums and imports of its own', async () => {
    const { code, warnings } = await buildAlone({
      'app.ts': `\uFEFFimport { a } from './a.js';\r\nimport { b } from './b';\r\nimport c from './c.json';\r\nenum Mode { Off, On }\r\nexport const unused = 1;\r\nprint(\`\${a}\r\n\${b}\${c.n}\${Mode.On}\`); print('@done');`,
      'a.ts': 'export const a: string = "A";',
      'b.js': 'export const b = "B";',
      'c.json': '{ "n": 3 }',
    });
    expect(await runInSandbox(code)).toEqual(['A\nB31']);
    expect(warnings).toEqual([]);
  });

  test('may have its extension in capitals', async () => {
    const app = join(tempFolder({ 'APP.TS': 'const word: string = "typed"; print(word);' }), 'APP.TS');
    expect((await buildApp({ app, board: findBoard('linux') })).code).toContain('word="typed";print(word)');
  });

  const accented = 'print(1);\r\nprint("5 µs");';

  test.for([
    ['UTF-16LE', Buffer.from(`\uFEFF${accented}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${accented}`, 'utf16le').swap16()],
  ] as const)('may be %s with a byte-order mark', async ([, bytes]) => {
    expect((await buildAlone({ 'app.ts': bytes })).code).toContain(String.raw`"5 \xc2\xb5s"`);
  });

  test.for([
    ['a code page', Buffer.from(accented, 'latin1'), /^[^:]*app\.ts:2:10: .*Save the file as UTF-8/],
    ['UTF-16 with no mark', Buffer.from('print(1);', 'utf16le'), /app\.ts:1:1: .*UTF-16.*Save the file as UTF-8/],
  ] as const)('is refused in %s', async ([, bytes, message]) => {
    await expect(buildAlone({ 'app.ts': bytes })).rejects.toThrow(message);
  });

  test("keeps its calls of Espruino's require, and its directives", async () => {
    const { code } = await buildAlone('setInterval(function () { "ram"; require("Storage").list(); }, 1);');
    expect(code).toContain('function(){"ram";require("Storage").list()}');
  });

  test('gets one warning for text outside ASCII', async () => {
    const { code, warnings } = await buildAlone('\nprint("5 µs", `°`);');
    expect(code).toContain(String.raw`"5 \xc2\xb5s","\xc2\xb0"`);
    expect(warnings).toEqual([expect.stringMatching(/^[^[]*app\.ts:2:7: Text outside ASCII/)]);
  });

  test('gets the native queue on ARM, unless it is to be portable', async () => {
    const isNative = async (id: string, portable?: boolean): Promise<boolean> =>
      (await buildApp({ app: blinker, board: findBoard(id), portable })).code.includes('E.nativeCall');
    expect([await isNative('pico'), await isNative('pico', true), await isNative('esp32')]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

test('a program that fits its board only without machine code is built without it', async () => {
  const source = `import { after, ms } from 'tickwork'; after(ms(1), () => print('${'x'.repeat(11_000)}'));`;
  const { code, warnings } = await buildProject({ 'app.ts': source }, 'original');
  expect(code).not.toContain('E.nativeCall');
  expect(warnings).toEqual([expect.stringContaining('built as with --portable')]);
});

describe("inlining, in Tickwork's own code,", () => {
  const cold = 'function cold(a) { print("one", a); print("two", a); print("three", a); }';
  const shrunk = (code: string): string => generate(shrink(parse(code), undefined, new Set()));

  test('takes in a function that runs whenever its only caller does', () => {
    expect(shrunk(`${cold} setInterval(function (a) { cold(a); print(a); }, 1);`).match(/function/g)).toHaveLength(1);
  });

  test('leaves a function that its caller would have to skip', () => {
    expect(shrunk(`${cold} setInterval(function (a) { if (a) cold(a); }, 1);`).match(/function/g)).toHaveLength(2);
  });
});

test('every number is spelled as an expression of the same value', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(runInNewContext(spellNumber(value, String(value), false))).toBe(value);
    }),
    { seed: 1 },
  );
});

describe('the bundle for the host', () => {
  test('runs its entry first, and allows top-level await', async () => {
    const folder = realpathSync(
      tempFolder({
        'app.ts': 'import { name } from "./real.ts"; print(await name);',
        'first.ts': 'print("first");',
        'real.ts': 'export const name = "real";',
      }),
    );
    const { code } = await bundleForHost({ app: join(folder, 'app.ts'), entry: join(folder, 'first.ts') });
    const lines: string[] = [];
    await runInNewContext(code, { print: (line: string) => lines.push(line) });
    expect(lines).toEqual(['first', 'real']);
  });

  test('maps back to absolute paths and true lines', async () => {
    const app = join(realpathSync(tempFolder({ 'app.ts': 'type A = 1;\n\n\nprint("marker");' })), 'app.ts');
    const { code, map } = await bundleForHost({ app });
    const line = code.split('\n').findIndex((text) => text.includes('marker')) + 1;
    expect(originalPositionFor(new TraceMap(map), { line, column: 2 })).toMatchObject({ source: app, line: 4 });
  });
});

describe('the Rollup plug-in', () => {
  test('makes the script that buildApp makes, whatever the output format', async () => {
    const build = await rollup({ input: blinker, plugins: [tickwork({ board: 'pico' })] });
    const [chunk] = (await build.generate({ format: 'iife' })).output;
    expect(chunk.code.trimEnd()).toBe((await buildApp({ app: blinker, board: findBoard('pico') })).code);
    expect(chunk.fileName).toBe('blinker.js');
  });

  test('bundles drivers, warns, and writes a source map when asked', async () => {
    const input = writeProject({
      'app.js': 'require("Lamp").on();\nrequire("Absent");',
      'modules/Lamp.js': '\nexports.on = () => print("lit");',
    });
    const warnings: string[] = [];
    const build = await rollup({
      input,
      plugins: [tickwork({ board: 'pico' })],
      onwarn: ({ message }) => warnings.push(message),
    });
    const [chunk, map] = (await build.generate({ file: 'dist/app.js', sourcemap: true })).output;
    const position = { line: 1, column: chunk.code.indexOf('print') };
    expect(originalPositionFor(new TraceMap(String((map as OutputAsset).source)), position)).toMatchObject({
      source: expect.stringMatching(/Lamp\.js$/),
      line: 2,
    });
    expect(warnings).toEqual([expect.stringMatching(/app\.js:2:9: .*"Absent"/)]);
    expect((await build.generate({ file: 'dist/app.js' })).output).toHaveLength(1);
  });

  test('lists the boards when given another', () => {
    expect(() => tickwork({ board: 'uno' as 'pico' })).toThrow(/"uno".*pico, wifi/);
  });
});

test.for([
  { portable: false, most: 15_200 },
  { portable: true, most: 8_500 },
])('the blinker is at most $most bytes (portable: $portable)', async ({ portable, most }) => {
  const { code } = await buildApp({ app: blinker, board: findBoard('pico'), portable });
  expect(code.length).toBeLessThanOrEqual(most);
});

describeOnRp2040('the blinker', () => {
  test('takes at most 960 blocks when it runs from flash', async () => {
    const { code } = await buildApp({ app: blinker, board: findBoard('rp2040') });
    const [usage] = await runOnRp2040(`${code}setTimeout('print(process.memory().usage);print("@done")',400);`, {
      from: 'flash',
    });
    expect(Number(usage)).toBeLessThanOrEqual(960);
  });
});
