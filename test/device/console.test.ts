import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import type { Row } from '../../tools/console/rows.ts';
import { serveConsole } from '../../tools/link/console-server.ts';
import { writeBuilt } from '../../tools/positions/positions.ts';
import { type CliResult, runCli, startCli } from '../support/cli.ts';
import {
  type Bridge,
  describeOnLinux,
  describeOnRp2040,
  linesUntil,
  startLinuxBridge,
  startRp2040Bridge,
} from '../support/devices.ts';
import { hasSocat, openPseudoTerminal } from '../support/pseudo-terminal.ts';
import { tempFolder } from '../support/temp-folder.ts';

const DEMO = fileURLToPath(new URL('../../examples/console-demo.ts', import.meta.url));
const IMPORTS = `import { every, hours, ms, uptime } from 'tickwork';\nimport { startConsole } from 'tickwork/console';\n`;
/** A busy machine can hold the emulator up for long. No test here waits for this to run out. */
const PATIENT = ['--timeout', '2m'];

function rowsOf({ stdout, stderr, exitCode }: CliResult): Row[] {
  expect(exitCode, stdout + stderr).toBe(0);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line) as Row)
    .filter((row) => row.tw !== 'ok');
}

function consoleOn(port: string): (args: string[], input?: string) => Promise<CliResult> {
  return (args, input) => runCli(['console', '--port', port, ...PATIENT, ...args], { input });
}

/** Flashes the source of an application, or else the example. */
async function flashed<Kind extends Bridge>(
  boardId: string,
  startBridge: () => Promise<Kind>,
  source?: string,
): Promise<Kind & { cwd: string }> {
  const bridge = await startBridge();
  onTestFinished(() => bridge.close());
  const cwd = tempFolder({ 'app.ts': `${IMPORTS}${source}` });
  // The Linux interpreter runs code from its Storage, which is a file, too slowly for the example's rates.
  const app = source ? ['app.ts'] : [DEMO, ...(boardId === 'linux' ? ['--ram'] : [])];
  const { exitCode, stderr } = await runCli(['flash', ...app, '--board', boardId, '--port', bridge.address], { cwd });
  expect(exitCode, stderr).toBe(0);
  return { ...bridge, cwd };
}

function consoleSuite(boardId: string, startBridge: () => Promise<Bridge>): void {
  test('lists, stops and retimes the timers of the example, and the program shows the effect', async () => {
    const bridge = await flashed(boardId, startBridge);
    const run = consoleOn(bridge.address);
    const nextReport = async (): Promise<string | undefined> =>
      (await linesUntil(bridge.console, (line) => /report: \d/.test(line), 200)).at(-1);

    const listed = await run(['list']);
    expect(listed.stdout).toMatch(
      /^ID +NAME +API +STATE +LEFT +PERIOD\n1 +sample +native +running +\S+ +100ms\n2 +blink .*\n3 +report .* 5s\n\d+ +redraw +task .*\n$/,
    );
    expect(listed.exitCode).toBe(0);

    expect(rowsOf(await run(['start', 'report', '0s', '400 ms', '--json']))).toMatchObject([
      { name: 'report', period_us: 400_000 },
    ]);
    await nextReport();
    expect(await nextReport()).toMatch(/report: [0-6] samples/);

    expect((await run(['stop', 'sample'])).stdout).toMatch(/sample +native +stopped/);
    await nextReport();
    expect(await nextReport()).toContain('report: 0 samples');

    expect((await run(['start', 'sample', '250µs', '50Hz'])).stdout).toMatch(/sample +native +running +\S+ +20ms/);
    // More than the old rate can give between two reports.
    await linesUntil(bridge.console, (line) => /report: ([7-9]|\d\d) samples/.test(line), 200);

    const refused = await run(['start', 'sample', '500']);
    expect(refused).toMatchObject({
      exitCode: 1,
      stdout: '',
      stderr: expect.stringContaining('error: "500" needs a unit'),
    });
    const top = await runCli(['top', '--port', bridge.address, ...PATIENT]);
    expect(top.stdout).toMatch(/4 timers, source tickless \(ok\)[^]*redraw +running +- +[\d.]+%/);
  });

  test('keeps names as text and replies whole, beside a program that prints, and resets nothing', async () => {
    const names = ['two words', `"');reset();('"`, 'a\\b\x03\x10\x1b[2J\r\n\x7f', 'température 温', '{"tw":"ok"}'];
    const bridge = await flashed(
      boardId,
      startBridge,
      `
      ${JSON.stringify(names)}.forEach((name) => every(hours(1), () => {}, { name }));
      every(ms(40), () => { console.log('chatter'); global[E.getConsole()].write('unfinished'); }, { missed: 'skip' });
      startConsole();`,
    );
    const run = consoleOn(bridge.address);
    bridge.console.write('global.kept=1\nhalf a "line');
    const stopped = await run(['--json'], names.map((name) => `stop ${JSON.stringify(name)}\r\n`).join(''));
    expect(rowsOf(stopped)).toMatchObject(names.map((name) => ({ name, state: 'stopped' })));
    expect(stopped.stderr).toContain('chatter');
    const restarted = await run(['restart', names[2]]);
    expect(restarted.stdout).toContain('"a\\\\b\\u0003\\u0010\\u001b[2J\\r\\n\\u007f"  native  running');
    const answered = linesUntil(bridge.console, (line) => line.includes('kept:'));
    bridge.console.write('\x10print("kept"+":"+global.kept)\n');
    expect((await answered).at(-1)).toMatch(/kept:1$/);
  });

  test('a saved trim is there after a power cycle, and a trace reaches a file', async () => {
    const bridge = await flashed(
      boardId,
      startBridge,
      `every(ms(50), () => console.log('tick'), { name: 'tick' });\nstartConsole();`,
    );
    const run = consoleOn(bridge.address);
    expect(rowsOf(await run(['--json'], 'trim -12.5\ntrim save\ntrim 3\n')).map((row) => row.trim_ppm)).toEqual([
      -12.5, -12.5, 3,
    ]);
    await bridge.restart();
    await linesUntil(bridge.console, (line) => line.endsWith('tick'));
    expect(rowsOf(await run(['--json'], 'source\ntrace on\n'))).toMatchObject([{ trim_ppm: -12.5 }]);

    let ticks = 0;
    await linesUntil(bridge.console, (line) => line.endsWith('tick') && ++ticks > 5);
    const file = join(tempFolder(), 'trace.json');
    expect((await run(['--trace', file])).exitCode).toBe(0);
    const { traceEvents } = JSON.parse(readFileSync(file, 'utf8')) as {
      traceEvents: { ph: string; ts: number; args: { late_us: number } }[];
    };
    const deadlines = traceEvents.filter(({ ph }) => ph === 'X').map(({ ts, args }) => ts - args.late_us);
    expect(deadlines.length).toBeGreaterThanOrEqual(5);
    expect(deadlines.map((deadline) => Math.round((deadline - deadlines[0]) / 1000))).toEqual(
      deadlines.map((_, index) => index * 50),
    );
  });

  test('answers under overload, and stops the timer that causes it', async () => {
    const bridge = await flashed(
      boardId,
      startBridge,
      `
      every(ms(1), () => { for (const end = uptime() + ms(5); uptime() < end; ); }, { name: 'hog' });
      startConsole();`,
    );
    const [stopped, first, second] = rowsOf(
      await consoleOn(bridge.address)(['--json'], 'stop hog\nstats hog\nstats hog\n'),
    );
    expect(stopped).toMatchObject({ name: 'hog', state: 'stopped' });
    expect(first.missed).toBeGreaterThan(10);
    expect(first.run_mean_us).toBeGreaterThanOrEqual(5000);
    expect(second).toEqual(first);
  });

  test.skipIf(!hasSocat)('works over a pseudo-terminal (needs socat)', async () => {
    const bridge = await flashed(boardId, startBridge);
    const terminal = await openPseudoTerminal(bridge.address);
    const rows = rowsOf(await consoleOn(terminal.path)(['--json', '--baud', '115200'], 'stop blink\nlist\n'));
    expect(rows.map((row) => `${row.name} ${row.state}`)).toEqual([
      'blink stopped',
      'sample running',
      'blink stopped',
      'report running',
      'redraw running',
    ]);
  });

  test('says so if the program has no console', async () => {
    const bridge = await startBridge();
    onTestFinished(() => bridge.close());
    expect(await consoleOn(bridge.address)(['list'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('has not called startConsole()'),
    });
  });
}

describeOnLinux('tickwork console', () => consoleSuite('linux', startLinuxBridge));

describeOnRp2040('tickwork console', () => {
  consoleSuite('rp2040', startRp2040Bridge);

  test("shows an error on the board as the user's file and line, whatever was flashed elsewhere since", async () => {
    const source = `startConsole();\nevery(ms(200), () => {\n  if (global.armed) global.sensor.read();\n});`;
    const { address, cwd, console: board } = await flashed('rp2040', startRp2040Bridge, source);
    writeBuilt(join(cwd, '.tickwork/builds/later.js'), { code: 'other()', map: '{"sources":[],"mappings":""}' });
    board.write('global.armed=1\n');
    const session = startCli(['console', '--port', address, ...PATIENT], { cwd });
    onTestFinished(() => void session.child.kill());
    await session.waitFor(/(Uncaught [^]*){4}/);
    session.child.stdin.end();
    expect((await session.result).stderr).toMatch(/Uncaught .*\n +at app\.ts:5:\d+\n/);
  });

  test.each([
    ['a shell of its own', ''],
    ['the REPL, where that has the port', `setTimeout(() => { Serial1.setConsole(true); start(); }, 1000);`],
  ])('reaches %s on a UART', async (_, moveRepl) => {
    const bridge = await flashed(
      'rp2040',
      startRp2040Bridge,
      `
      every(hours(1), () => {}, { name: 'slow "one"' });
      Serial1.setup(9600);
      function start() { startConsole({ port: Serial1 }); LED1.write(true); }
      ${moveRepl || 'start();'}`,
    );
    bridge.emulator.runUntil(() => bridge.emulator.readPin(25), 5e6);
    const uart = await serveConsole(bridge.emulator.serial1);
    onTestFinished(() => uart.close());
    bridge.emulator.serial1.write('half a li');
    const rows = rowsOf(await consoleOn(uart.address)(['--json', 'stop', 'slow "one"']));
    expect(rows).toMatchObject([{ name: 'slow "one"', state: 'stopped' }]);
  });
});
