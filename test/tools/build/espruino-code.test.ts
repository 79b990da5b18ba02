import { describe, expect, test } from 'vitest';
import { describeOn } from '../../support/targets/index.ts';
import { buildForHost, buildProject, type Files, runPlainly } from './project.ts';

const thermometer = `var scale = require("Scale"), loads = global.loads = (global.loads || 0) + 1;
  exports.connect = function (pin) { return { read: function () { return scale(pin) + this.offset; }, offset: loads }; };`;

/** The first file of each is the application. */
const projects: Record<string, [files: Files, lines: string[]]> = {
  'top-level names are globals': [
    {
      'app.js': `print(early(), String(late)); var late = 1, unset
        let count = 2; const { a, b: [c] } = { a: 3, b: [4] }; class Lamp {}
        for (var i = 0; i < 2; i++); for (var key in { k: 1 }); for (var item of [5]);
        function early() { return 'hoisted' }
        (function () { print(['late', 'count', 'a', 'c', 'i', 'key', 'item'].map((name) => global[name]).join()) })()
        print('unset' in global, typeof global.Lamp, typeof this.early)`,
    },
    ['hoisted undefined', '1,2,3,4,2,k,5', 'true function function'],
  ],
  'a string callback and eval reach names': [
    {
      'app.js': `var count = 0; function bump() { count++; } function local(step) { var count = 10; return eval('count + step'); }
        print(local(1), eval('bump(), count')); setTimeout('bump(); print(count)', 1);`,
    },
    ['11 1', '2'],
  ],
  "a string callback reaches a module's names": [
    {
      'app.ts': `import { greet } from './greet.ts'; let count = 0; const hidden = 1;
        function bump(): void { count += greet() ? hidden : 0; }
        setTimeout('bump(); print(count, greet(), typeof global.hidden)', 1);`,
      'greet.ts': 'export const greet = () => "hello";',
    },
    ['1 hello undefined'],
  ],
  'sloppy code': [
    {
      'app.js': String.raw`undeclared = 010; var package = { public: 1 }, interface = { package }; print(undeclared, interface.package.public, "\0\1\101".charCodeAt(2));
        delete undeclared; print(typeof undeclared);
        let twice = 1; let twice = 2; function dump() { return 'own'; } print(twice, dump());
        Math.lerp = (a, b, t) => a + (b - a) * t; Date.DAY = 5; print(Math.lerp(0, 10, 0.5), Date.DAY);`,
    },
    ['8 1 65', 'undefined', '2 own', '5 5'],
  ],
  'a function that is declared in a branch': [
    {
      'app.js': `if (typeof print === 'function') { function beep() { return 'buzzer'; } } else { function beep() {} }
        function pick(n) { if (n) function which() { return 'one'; } else { function which() { return 'none'; } } return which(); }
        print(beep(), pick(1), pick(0));`,
    },
    ['buzzer one none'],
  ],
  'an assignment to a const throws': [
    { 'app.js': 'const total = 0; try { total += 1; } catch (error) { print(error instanceof TypeError, total); }' },
    ['true 0'],
  ],
  'a driver runs once, at its first require': [
    {
      'src/app.ts': `print(global.loads || 'none'); const sensor = require('Thermometer').connect(2);
        print(sensor.read(), require('Thermometer') === require('Thermometer'), global.loads, typeof global.scale); export {};`,
      'modules/Thermometer.js': thermometer,
      'modules/Scale.min.js': 'exports=function(a){return 10*a};exports.unit="C"',
    },
    ['none', '21 true 1 undefined'],
  ],
  'drivers may require each other, use this, and export nothing': [
    {
      'app.js': 'require("Patch"); print(require("A").both(), global.patched);',
      'modules/A.js': 'this.name = "a"; var b = require("B"); exports.both = function () { return b.get(); };',
      'modules/B.js':
        'var a = require("A"); module.exports = { get: function () { return a.name + exports.name; } }; exports.name = "b";',
      'modules/Patch.js': 'global.patched = [2, 1].sort(function (a, b) { return a - b; })[0];',
    },
    ['ab 1'],
  ],
  'files and packages of either kind': [
    {
      'app.ts': `import legacy, { twice } from './legacy.js'; import pad from 'pad'; import * as modern from 'modern';
        print(twice(2), legacy.twice(3), pad('7'), modern.name, require('./table.json').rows, require('./own.ts').own, require('pad')('8'));`,
      'legacy.js': 'exports.twice = function (n) { return 2 * n; };',
      'own.ts': 'export const own: number = 5;',
      'table.json': '{ "rows": 4 }',
      'node_modules/pad/package.json': '{ "main": "lib/pad.js" }',
      'node_modules/pad/lib/pad.js':
        '"use strict"; const zero = require("./zero"); module.exports = (text) => `${zero}${text}`;',
      'node_modules/pad/lib/zero.js': 'module.exports = 0;',
      'node_modules/modern/package.json': '{ "type": "module", "exports": "./main.js" }',
      'node_modules/modern/main.js': 'export const name = "modern"; export function unused() { return new Map(); }',
    },
    ['4 6 07 modern 4 5 08'],
  ],
};

describe.for([
  ['for a board', async (files: Files) => (await buildProject(files)).code],
  ['without minifying', async (files: Files) => (await buildProject(files, 'linux', false)).code],
  ['for the simulator', buildForHost],
] as const)('built %s', ([, build]) => {
  test.for(Object.entries(projects))('%s', async ([, [files, lines]]) => {
    expect(runPlainly(await build(files)).lines).toEqual(lines);
  });
});

describeOn(['linux'], 'code as people write it for Espruino', (target) => {
  const done = 'setTimeout(function () { print("@done"); }, 100);';

  test.for(Object.entries(projects))('%s', async ([, [files, lines]]) => {
    const { code } = await buildProject(files);
    expect((await target.run(code + done)).lines).toEqual(lines);
  });

  test.for([
    ['a script', 'function onInit() { print("started"); }'],
    ['a module', 'import { uptime } from "tickwork"; const onInit = () => uptime() >= 0 && print("started");'],
    ['an export', 'export function onInit() { print("started"); }'],
  ])('onInit of %s runs', async ([, source]) => {
    const { code } = await buildProject({ 'app.js': source });
    expect((await target.run(code + done)).lines).toContain('started');
  });

  test('the REPL can read, call and replace what a script declares', async () => {
    const { code } = await buildProject({
      'app.js': 'let level = 1; function step() { return 1; } function raise() { return level += step(); }',
    });
    const board = await target.start(code);
    expect([
      await board.ask('raise()'),
      await board.ask('(step = () => 10, raise())'),
      await board.ask('level'),
    ]).toEqual([2, 12, 12]);
  });

  test("evaluated text cannot see or overwrite the kernel's names", async () => {
    const { code } = await buildProject({
      'app.ts': `import { after, ms } from 'tickwork';
        after(ms(20), () => print('fired'));
        const letters = 'abcdfghijklmnpqrstuvwxyzABCDFGH'.split('');
        print(letters.filter((letter) => global.eval('typeof ' + letter) !== 'undefined').length);
        letters.forEach((letter) => global.eval(letter + ' = 0'));`,
    });
    expect((await target.run(code + done)).lines).toEqual(['0', 'fired']);
  });

  test('two bundles keep their names and their timers apart', async () => {
    const build = async (name: string, delay: number): Promise<string> => {
      const source = `import { after, ms } from 'tickwork'; const name = '${name}'; after(ms(${delay}), () => print(name));`;
      return (await buildProject({ 'app.ts': source })).code;
    };
    expect((await target.run((await build('second', 40)) + (await build('first', 10)) + done)).lines.sort()).toEqual([
      'first',
      'second',
    ]);
  });

  test('a script may require Tickwork, and search a OneWire bus', async () => {
    const { code } = await buildProject({
      'app.js':
        'var tw = require("tickwork"); tw.after(tw.ms(5), function () { print(new OneWire(D2).search().length); });',
    });
    expect((await target.run(code + done)).lines).toEqual(['0']);
  });

  test('a driver may be removed from the cache of modules', async () => {
    const { code } = await buildProject({
      'app.js':
        'Modules.addCached("own", ""); require("Lamp"); Modules.removeCached("Lamp"); Modules.removeCached("own"); print(Modules.getCached().indexOf("own"));',
      'modules/Lamp.js': 'exports.on = true;',
    });
    expect((await target.run(code + done)).lines).toEqual(['-1']);
  });

  test('nothing runs after an endless loop', async () => {
    const { code } = await buildProject({
      'app.ts': 'function halt() { for (;;) {} } print("halting"); halt(); print("heater on"); export {};',
    });
    const board = await target.start(code);
    await board.waitFor('halting');
    await board.run(0.2);
    expect(board.lines).toEqual(['halting']);
  });
});

describeOn(['puck'], 'an empty loop', (target) => {
  test("ends when the hardware timer's callback sets its flag", async () => {
    const source = `var calls = 0;
      require('timer').add({ type: 'EXEC', fn: function () { calls++; }, time: 20, interval: 20 });
      while (calls < 1) {}
      do {} while (calls < 2);
      for (; calls < 3; ) {{}}
      print(calls); print('@done');`;
    const { code } = await buildProject({ 'app.js': source }, target.boardId);
    expect((await target.run(code, { limitSeconds: 1 })).lines).toEqual(['3']);
  });
});

describe('a module that is not bundled', () => {
  const files = {
    'app.js':
      'require("Storage");\nrequire("http");\nrequire("BME280");\nModules.addCached("own", ""); require("own");',
  };

  test('is left for the board, with a warning unless its firmware has it', async () => {
    const { boardModules, warnings } = await buildProject(files, 'rp2040');
    expect(boardModules.map(({ name, place }) => [name, place.line])).toEqual([
      ['Storage', 1],
      ['http', 2],
      ['BME280', 3],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/app\.js:2:9: .*"http"/),
      expect.stringMatching(/app\.js:3:9: .*tickwork add BME280/),
    ]);
    expect((await buildProject(files, 'pico')).warnings).toHaveLength(1);
  });
});

test("what Espruino lacks is an error in the user's file, and one warning in a driver", async () => {
  const source = '\nexports.rare = function () { return [new Map(), new Map()]; };';
  await expect(buildProject({ 'app.js': 'require("./own.js");', 'own.js': source })).rejects.toThrow(
    /own\.js:2:\d+: Espruino has no Map/,
  );
  const { warnings, files } = await buildProject({ 'app.js': 'require("Rare");', 'modules/Rare.js': source });
  expect(warnings).toEqual([expect.stringMatching(/Rare\.js:2:\d+: Espruino has no Map/)]);
  expect(files).toEqual([expect.stringMatching(/app\.js$/), expect.stringMatching(/Rare\.js$/)]);
});

test.for([
  ['print(/colou?r/);', 'regular expressions'],
  ['function f(a) { return arguments.length; }', 'arguments.length'],
  ['function f() {} print(f.toString());', 'rewrites functions'],
  ['print(Math.flor(1));', 'no Math.flor'],
])('a plain script builds with %s, and gets a warning', async ([source, reason]) => {
  expect((await buildProject({ 'app.js': source })).warnings).toEqual([expect.stringContaining(reason)]);
});

test('only declarations that nothing names, and that do nothing, are left out', async () => {
  const { code } = await buildProject({
    'app.ts': 'import { used } from "./tools.ts"; used();',
    'tools.ts': `export const used = () => helper(), result = 1; function helper() { print('kept helper'); }
      export function unused() { print('dropped function'); } export class Unused { run() { print('dropped class'); } }
      export const effect = print('kept effect');`,
  });
  expect(code.match(/(kept|dropped) \w+/g)).toEqual(['kept helper', 'kept effect']);
});

test('constant times are worked out, under any name', async () => {
  const { parts } = await buildProject({
    'app.ts':
      'import { ms as millis } from "./all.ts"; import * as all from "./all.ts"; print(millis(23), all.seconds(0.3), all.K_MSEC(2 * 5));',
    'all.ts': 'export * from "tickwork/zephyr"; export * from "tickwork";',
  });
  expect(parts[0]).toContain('print(23000,300000,');
});
