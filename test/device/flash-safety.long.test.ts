// What flash promises about the saved program, through the real command on every kind of chip.
import { expect, test } from 'vitest';
import { type CliResult, runCli } from '../support/cli.ts';
import type { Board } from '../support/targets/board.ts';
import { describeOn, type Target } from '../support/targets/index.ts';
import { tempFolder } from '../support/temp-folder.ts';

const OLD_PROGRAM = 'setInterval(function () { print("old"); }, 200);';
const STORAGE = 'require("Storage")';

/**
 * Fills Storage with old copies of its state, so that a write has to compact it. The smallest Storage, of 32 KB, has to
 * hold this program, its state and two copies of a log of 8 KB.
 */
const LOGGER = `import { every, ms } from 'tickwork';
const storage = require('Storage');
const state = new Uint8Array(storage.getStats().totalBytes > 100000 ? 30000 : 1000);
let saves = 0;
every(ms(300), () => { state[0] = ++saves; storage.write('state', state); console.log('saved ' + saves); });
`;

/** A board with the old program, and a project folder from which commands go to it. */
async function setUp(target: Target, files: Record<string, string>) {
  const board: Board = await target.start(OLD_PROGRAM);
  const cwd = tempFolder(files);
  const tickwork = async (...args: string[]): Promise<CliResult> => {
    const server = await board.serve();
    const result = await runCli([...args, '--board', target.boardId, '--port', server.address], { cwd });
    await server.close();
    board.lines.length = 0;
    return result;
  };
  return { board, tickwork };
}

function outcome(exitCode: number, message: RegExp) {
  return { exitCode, stderr: expect.stringMatching(message) };
}

async function expectOldProgram(board: Board): Promise<void> {
  await board.waitFor('old');
  expect(await board.ask(`[${STORAGE}.list(), ${STORAGE}.read(".bootcde")]`)).toEqual([['.bootcde'], OLD_PROGRAM]);
}

describeOn(['rp2040', 'pico-off-usb', 'puck', 'mdbt42q'], 'flash', (target) => {
  test('puts the program in front of the data, where no compaction moves it, and restore undoes it', async () => {
    const { board, tickwork } = await setUp(target, { 'app.ts': LOGGER });
    const fillLog = 'function(f){for(var i=0;i<500;i++)f.write("line "+i+"\\n");return 0}';
    await board.ask(`[${STORAGE}.write("state","early"),(${fillLog})(${STORAGE}.open("log","w"))]`);
    const { exitCode, stderr } = await tickwork('flash', 'app.ts');
    expect([exitCode, stderr]).toEqual([0, expect.not.stringContaining('warning')]);

    const where = `E.getAddressOf(${STORAGE}.read(".bootcde"),true)`;
    const address = await board.ask(where);
    await board.waitFor(/Compacting/);
    await board.run(1);
    expect(board.lines.filter((line) => !/^(saved \d+|Compacting.*)$/.test(line))).toEqual([]);
    expect(await board.ask(where)).toBe(address);

    const [backup] = /\d{8}T\S+/.exec(stderr)!;
    expect(await tickwork('restore', backup)).toMatchObject(outcome(0, /is the saved program again/));
    await board.powerCycle();
    await board.waitFor('old');
    const readLog = 'function(f){for(var i=0;f.readLine()=="line "+i+"\\n";)i++;return [i,f.getLength()]}';
    expect(await board.ask(`(${readLog})(${STORAGE}.open("log","r"))`)).toEqual([500, 4390]);
  });
});

describeOn(['linux', 'rp2040', 'puck'], 'flash', (target) => {
  test('keeps the old program when the new one never returns, throws, or lacks a module', async () => {
    const { board, tickwork } = await setUp(target, {
      'loop.js': 'for (;;) {}',
      'throws.ts':
        'function check(sensor: any) {\n  return sensor.read();\n}\nconsole.log(check(global.sensor), check(0));\n',
      'driver.ts': '// A driver.\nconsole.log(require<any>("BME280").name);\n',
    });
    expect(await tickwork('flash', 'loop.js')).toMatchObject(outcome(1, /endless loop.*old program is running again/));
    await expectOldProgram(board);
    expect(await tickwork('flash', 'throws.ts')).toMatchObject(outcome(1, /Uncaught .*\n +at throws\.ts:2:\d+/));
    await expectOldProgram(board);
    expect(await tickwork('flash', 'driver.ts')).toMatchObject(outcome(1, /error: driver\.ts:2:\d+: .*"BME280"/));
    await expectOldProgram(board);
    await board.ask(`${STORAGE}.write("BME280","exports.name='from Storage'")`);
    expect(await tickwork('flash', 'driver.ts')).toMatchObject(outcome(0, /the program is running/));
  });
});

describeOn(['rp2040'], 'flash', (target) => {
  const BUSY_LATER = 'global.work = function () { for (var end = getTime() + 9; getTime() < end; ); return "done"; };';

  test('names an endless loop as the cause when it is in onInit, or runs from RAM', async () => {
    const { board, tickwork } = await setUp(target, {
      'loop.js': 'for (;;) {}',
      'hook.js': 'function onInit() { for (;;) {} }',
    });
    expect(await tickwork('flash', 'hook.js')).toMatchObject(outcome(1, /endless loop.*old program is running again/));
    await expectOldProgram(board);
    expect(await tickwork('flash', 'loop.js', '--ram')).toMatchObject(outcome(1, /endless loop/));
    await expectOldProgram(board);
  });

  test("leaves no watchdog of its own running, and does not stop the program's", async () => {
    const { board, tickwork } = await setUp(target, {
      'busy.js': BUSY_LATER,
      'guarded.js': 'E.enableWatchdog(2, false); global.feeder = setInterval(E.kickWatchdog, 100);',
    });
    expect(await tickwork('flash', 'busy.js', '--ram')).toMatchObject({ exitCode: 0 });
    expect(await board.ask('work()')).toBe('done');
    expect(await tickwork('flash', 'guarded.js', '--ram')).toMatchObject({ exitCode: 0 });
    await board.ask('clearInterval(feeder)');
    await board.waitFor('old', 4);
  });
});

describeOn(['puck'], 'flash', (target) => {
  test('--force saves a program that never returns, and Ctrl-C lets the next one in', async () => {
    const { board, tickwork } = await setUp(target, {
      'loop.js': 'print("looping"); for (;;) {}',
      'old.js': OLD_PROGRAM,
    });
    expect(await tickwork('flash', 'loop.js', '--force')).toMatchObject(
      outcome(0, /warning: The board does not answer/),
    );
    await board.powerCycle();
    await board.waitFor('looping');
    expect(await tickwork('flash', 'old.js')).toMatchObject({ exitCode: 0 });
    await board.waitFor('old');
  });

  test('--ram runs a script of half the RAM, which stays put when memory is defragmented', async () => {
    const sums = Array.from(
      { length: 60 },
      (_, index) => `function (x) { return (x + ${index} + "${'.'.repeat(250)}").length; }`,
    );
    const report = 'setInterval(function () { E.defrag(); print("sum " + sums[59](1)); }, 500);';
    const { board, tickwork } = await setUp(target, { 'large.js': `var sums = [${sums.join(',\n')}];\n${report}` });
    expect(await tickwork('flash', 'large.js', '--ram')).toMatchObject(outcome(0, /Built 1[5-9]\d{3} bytes/));
    await board.waitFor('sum 252');
    await board.powerCycle();
    await expectOldProgram(board);
  });

  test('replaces a program that has filled the RAM', async () => {
    const { board, tickwork } = await setUp(target, { 'new.js': 'setInterval(function () { print("new"); }, 200);' });
    board.write(
      '\x10var kept = []; for (;;) kept.push("a line that is kept for ever, and is rather long " + kept.length);\n',
    );
    await board.waitFor(/OUT OF MEMORY/);
    expect(await tickwork('flash', 'new.js')).toMatchObject(outcome(0, /The old program is kept/));
    await board.waitFor('new');
  });

  test("shows the board's own error when a program runs out of memory", async () => {
    const greedy = 'var kept = [];\nfor (;;) kept.push("a line that is kept for ever " + kept.length);\n';
    const { board, tickwork } = await setUp(target, { 'greedy.js': greedy });
    expect(await tickwork('flash', 'greedy.js')).toMatchObject(
      outcome(1, /failed as it started: OUT OF MEMORY\n +at greedy\.js:2:\d+/),
    );
    await expectOldProgram(board);
  });
});
