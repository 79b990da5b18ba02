import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { buildApp, BuildError } from '../../../tools/build/build.ts';
import { dialectFaults } from '../../../tools/build/dialect.ts';
import { bundleForHost } from '../../../tools/build/host.ts';
import { regexFault } from '../../../tools/build/source/regex.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { buildAlone } from './harness.ts';

/** Types and blank lines come first, so that the third line is right only if the source map is followed. */
const heading = 'interface Unused {\n}\n';

const refused: [source: string, reason: string][] = [
  ['new Map();', 'Espruino has no Map'],
  ['print(Symbol.iterator);', 'Espruino has no Symbol'],
  ['print(new Date().getUTCHours());', 'Espruino has no built-in method getUTCHours'],
  ['print(new globalThis.Set());', 'Espruino has no Set'],
  ['print(1n);', 'BigInt'],
  ['print(Math.cbrt(8));', 'Espruino has no Math.cbrt'],
  ['const { cbrt } = Math; print(cbrt(8));', 'Espruino has no Math.cbrt'],
  ['process.exit(0);', 'Espruino has no process.exit'],
  ['[1, 2].copyWithin(0, 1);', 'copyWithin'],
  ['function* count() {}', 'Generators'],
  ['for await (const item of []) print(item);', 'for await'],
  ['class List extends Array {}', 'cannot extend Array'],
  ['function f(a) { return arguments.length; }', 'arguments.length'],
  ['print(/colou?r/);', '"?"'],
  ['print(new RegExp("a{2}"));', 'counted repeats'],
  ['print("a,b".split(",", 1));', 'limit of split'],
  ['print("a".replace("a", "$&"));', 'replacement'],
  ['Object.create(null, {});', 'property descriptors'],
  ['print({ get "a-b"() { return 1; } });', 'getter or setter'],
  ['print({ µ: 1 });', 'only ASCII'],
  [`print(E.${'a'.repeat(64)});`, 'at most 63'],
  ['E.compiledC("");', 'E.compiledC is compiled by the Web IDE'],
  ['E.asm("int()", "bx lr");', 'E.asm is compiled by the Web IDE'],
  ['print("a".search(/a/));', 'search'],
  ['import("./other.ts");', 'import()'],
  ['print(import.meta.url);', 'import.meta'],
  ['@sealed class A {}', 'Decorators'],
  ['import { readFileSync } from "fs"; readFileSync("a");', 'Node module'],
  ['import "node:path";', 'Node module'],
  ['require("./other");', 'Cannot find "./other"'],
  ['module.exports = 1;', 'CommonJS'],
  ['import "tickwork/testing";', 'only on a computer'],
  ['import "tickwork/nothing";', 'Cannot find "tickwork/nothing"'],
  ['import "./missing.ts";', 'Cannot find "./missing.ts"'],
  ['import Storage from "Storage"; Storage.list();', 'require("Storage")'],
  ['import { evry } from "tickwork"; evry();', '"evry" is not exported'],
  ['const fixed = 1; fixed = 2;', 'const'],
  ['print(1 +);', 'expected'],
];

describe.for([
  ['a board', (app: string): Promise<unknown> => buildApp({ app, board: findBoard('pico') })],
  ['the host', (app: string): Promise<unknown> => bundleForHost({ app })],
] as const)('a build for %s', ([, build]) => {
  test.for(refused)('refuses %s', async ([source, reason]) => {
    const error = (await build(join(tempFolder({ 'app.ts': heading + source }), 'app.ts')).catch(
      (thrown) => thrown,
    )) as Error;
    expect(error).toBeInstanceOf(BuildError);
    expect(error.message).toMatch(/^[^[]*app\.ts:3:\d+: /);
    expect(error.message).toContain(reason);
  });

  test('names an application that is missing', async () => {
    await expect(build('nowhere.ts')).rejects.toThrow('Cannot find the application nowhere.ts.');
  });
});

test('syntax that cannot be lowered is refused with its line', async () => {
  await expect(buildAlone(`${heading}print({ get [print()]() { return super.a; } });`)).rejects.toThrow(
    /app\.ts:3:\d+: .*cannot lower/,
  );
});

test.for([
  'class Map {} print(new Map());',
  'print(typeof Symbol);',
  'const table = { keys() { return []; } }; print(table.keys(), Object.keys(table));',
  'print(require("Sensor")["values"]());',
  'function count() { return arguments.length; } print(count(1));',
])('accepts %s', async (source) => {
  expect((await buildAlone(source)).code).toContain('print(');
});

test('judges regular expressions by what Espruino matches', () => {
  const right = ['^(\\d+) *([a-z]*)$', 'on|off', '[?{\\|]', '\\?\\x41', 'a{'];
  expect(right.filter((pattern) => regexFault(pattern, 'gi'))).toEqual([]);
  const wrong = [
    'a+?',
    '(?:a)',
    '(a|b)',
    '(ab)+',
    '((a))',
    '^a|b',
    '\\bword',
    '(a)\\1',
    '[a|b]',
    'µ',
    '(a)'.repeat(10),
  ];
  expect(wrong.filter((pattern) => !regexFault(pattern, ''))).toEqual([]);
  expect(regexFault('a', 'm')).toBe('the flag "m"');
});

test('the check of the final script finds what a tool could bring back', () => {
  const scripts = [
    'a:for(;;);',
    'f([1,,2])',
    'a[b,c]',
    'switch(a){default:case 1:}',
    'a;b',
    'f("µ")',
    'f(...a)',
    'a?.b',
    'f({[a]:1})',
  ];
  expect(scripts.filter((script) => dialectFaults(script).length === 0)).toEqual([]);
  expect(dialectFaults('f(a[(b,c)],a=>a)')).toEqual([]);
});
