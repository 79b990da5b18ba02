import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { flash } from '../../tools/flash/flash.ts';
import { serveConsole } from '../../tools/link/console-server.ts';
import { openLink } from '../../tools/link/link.ts';
import { Repl } from '../../tools/link/repl.ts';
import { type CliResult, runCli, startCli } from '../support/cli.ts';
import {
  type Bridge,
  describeOnLinux,
  describeOnRp2040,
  linesUntil,
  startLinuxBridge,
  startRp2040Bridge,
} from '../support/devices.ts';
import { uploadWithEspruinoCli } from '../support/espruino-cli.ts';
import { hasSocat, openPseudoTerminal } from '../support/pseudo-terminal.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { toUf2 } from '../support/uf2.ts';

const OLD_PROGRAM = 'setInterval(function () { print("old"); }, 50);';
const TICKER = `import { every, ms } from 'tickwork';\nevery(ms(50), () => console.log('new'));\n`;

function example(name: string): string {
  return fileURLToPath(new URL(`../../examples/${name}.ts`, import.meta.url));
}

async function withRepl<Result>(port: string, use: (repl: Repl) => Promise<Result>): Promise<Result> {
  const link = await openLink(port);
  return use(new Repl(link)).finally(() => link.close());
}

function expectSuccess({ exitCode, stderr }: CliResult): void {
  expect(stderr).toMatch(/Uploading 100 %[^]*the program is running/);
  expect(exitCode).toBe(0);
}

/** Which of the two programs speaks after a power cycle. */
async function programAfterRestart(bridge: Bridge): Promise<string | undefined> {
  await bridge.restart();
  return (await linesUntil(bridge.console, (line) => line === 'old' || line === 'new')).at(-1);
}

function flashSuite(boardId: string, startBridge: () => Promise<Bridge>): void {
  async function setUp(): Promise<{
    bridge: Bridge;
    cwd: string;
    run(port: string, ...flags: string[]): Promise<CliResult>;
  }> {
    const bridge = await startBridge();
    onTestFinished(() => bridge.close());
    const started = linesUntil(bridge.console, (line) => line === 'old');
    bridge.console.write(`\x10E.setBootCode(${JSON.stringify(OLD_PROGRAM)});load()\n`);
    await started;
    const cwd = tempFolder({ 'app.ts': TICKER });
    return {
      bridge,
      cwd,
      run: (port, ...flags) => runCli(['flash', 'app.ts', '--board', boardId, '--port', port, ...flags], { cwd }),
    };
  }

  test('replaces a program that is printing, survives a restart, and the backup restores the old one', async () => {
    const { bridge, cwd, run } = await setUp();
    expectSuccess(await run(bridge.address));
    expect(await programAfterRestart(bridge)).toBe('new');
    const backups = join(cwd, '.tickwork', 'backups');
    const backup = join(backups, readdirSync(backups)[0]);
    expect(readFileSync(join(backup, 'bootcde'), 'latin1')).toBe(OLD_PROGRAM);
    await withRepl(bridge.address, (repl) => repl.restart('reset()'));
    await uploadWithEspruinoCli(bridge.console, join(backup, 'restore.js'), cwd);
    await withRepl(bridge.address, (repl) => repl.greet());
    expect(await programAfterRestart(bridge)).toBe('old');
  });

  test('the script that build writes can be sent by the Espruino CLI alone', async () => {
    const { bridge } = await setUp();
    // It prints once, because the CLI does not exit until the board falls silent.
    const cwd = tempFolder({ 'app.ts': TICKER.replaceAll('every', 'after') });
    expect(await runCli(['build', 'app.ts', '--board', boardId, '--out', 'app.js'], { cwd })).toMatchObject({
      exitCode: 0,
    });
    const output = linesUntil(bridge.console, (line) => line === 'new', 120);
    await uploadWithEspruinoCli(bridge.console, 'app.js', cwd);
    expect(await output).toContain('new');
  });

  test('--ram runs until the next restart', async () => {
    const { bridge, run } = await setUp();
    expectSuccess(await run(bridge.address, '--ram'));
    await linesUntil(bridge.console, (line) => line === 'new');
    expect(await programAfterRestart(bridge)).toBe('old');
  });

  test.for([{ flags: [] }, { flags: ['--ram'] }])(
    'takes a program that moves the console a second after its start, with $flags',
    async ({ flags }) => {
      const { bridge, run, cwd } = await setUp();
      writeFileSync(join(cwd, 'app.ts'), 'setTimeout(() => LoopbackA.setConsole(true), 1000);');
      expectSuccess(await run(bridge.address, ...flags));
    },
  );

  test('a link cut in mid-upload fails and keeps the old program, and a second try clears the half-typed line', async () => {
    const { bridge, run } = await setUp();
    let bytesLeft = 4000;
    const cable = await serveConsole({
      onData: (listener) => bridge.console.onData(listener),
      write(text): void {
        bridge.console.write(text.slice(0, Math.max(0, bytesLeft)));
        if ((bytesLeft -= text.length) <= 0) cable.disconnect();
      },
    });
    onTestFinished(() => cable.close());
    const { exitCode, stderr } = await run(cable.address);
    expect([exitCode, stderr]).toEqual([
      1,
      expect.stringMatching(/error: The link .* was cut\. The saved program is untouched/),
    ]);
    await withRepl(bridge.address, (repl) => repl.greet());
    expect(await programAfterRestart(bridge)).toBe('old');
    expectSuccess(await run(bridge.address));
    expect(await programAfterRestart(bridge)).toBe('new');
  });

  test.skipIf(!hasSocat)('works over a pseudo-terminal (needs socat)', async () => {
    const { bridge, run } = await setUp();
    expectSuccess(await run((await openPseudoTerminal(bridge.address)).path));
    expect(await programAfterRestart(bridge)).toBe('new');
  });

  test('fails for a program that throws as it starts, from flash and from RAM', async () => {
    const { bridge, cwd } = await setUp();
    for (const ram of [false, true]) {
      const options = { code: 'throw new Error("no sensor");', board: findBoard(boardId), ram, backupsFolder: cwd };
      await expect(withRepl(bridge.address, (repl) => flash(repl, options))).rejects.toThrow(
        /as it started: Uncaught Error: no sensor/,
      );
    }
  });

  test("is not misled by a program that hides Espruino's functions", async () => {
    const { bridge, cwd } = await setUp();
    const hider = 'var say = print; function print() {} function reset() {} function load() {} console.log = print;';
    for (const word of ['hidden', 'new']) {
      const code = `${hider} setInterval(function () { say("${word}"); }, 50);`;
      await withRepl(bridge.address, (repl) => flash(repl, { code, board: findBoard(boardId), backupsFolder: cwd }));
    }
    expect(await programAfterRestart(bridge)).toBe('new');
  });

  test('compacts Storage when erased files are in the way', async () => {
    const { bridge, cwd } = await setUp();
    await withRepl(bridge.address, async (repl) => {
      await repl.evaluate(
        '(function(s){s.write("junk","x",0,s.getStats().freeBytes-200);s.erase("junk")})(require("Storage"))',
      );
      await flash(repl, {
        code: OLD_PROGRAM.replace('old', 'new').padEnd(2000),
        board: findBoard(boardId),
        backupsFolder: cwd,
      });
    });
    expect(await programAfterRestart(bridge)).toBe('new');
  });
}

describeOnLinux('flash', () => {
  flashSuite('linux', startLinuxBridge);

  test('the logger example starts again after a restart', async () => {
    const bridge = await startLinuxBridge();
    onTestFinished(() => bridge.close());
    expectSuccess(
      await runCli(['flash', example('logger'), '--board', 'linux', '--port', bridge.address], { cwd: tempFolder() }),
    );
    await bridge.restart();
    expect(await linesUntil(bridge.console, (line) => line.startsWith('sampling'))).toContain('sampling at 60 Hz');
  });
});

describeOnRp2040('flash', () => {
  flashSuite('rp2040', startRp2040Bridge);

  test('replaces a program that has started the watchdog', async () => {
    const bridge = await startRp2040Bridge();
    onTestFinished(() => bridge.close());
    const started = linesUntil(bridge.console, (line) => line === 'old');
    const guarded = `E.enableWatchdog(1, false); setInterval(E.kickWatchdog, 100); ${OLD_PROGRAM}`;
    bridge.console.write(`\x10E.setBootCode(${JSON.stringify(guarded)});load()\n`);
    await started;
    const code = guarded.replace('old', 'new').padEnd(30_000);
    await withRepl(bridge.address, (repl) =>
      flash(repl, { code, board: findBoard('rp2040'), backupsFolder: tempFolder() }),
    );
    expect(await programAfterRestart(bridge)).toBe('new');
  });

  test('the blinker example blinks again after a power cycle', async () => {
    const bridge = await startRp2040Bridge();
    onTestFinished(() => bridge.close());
    expectSuccess(
      await runCli(['flash', example('blinker'), '--board', 'rp2040', '--port', bridge.address], { cwd: tempFolder() }),
    );
    const { emulator } = bridge;
    emulator.powerCycle();
    emulator.usb.close();
    const changes: number[] = [];
    emulator.onPinChange(() => changes.push(emulator.now));
    emulator.runUntil(() => changes.length === 7, 5e6);
    expect((changes[6] - changes[0]) / 1e6).toBeCloseTo(2, 2);
  });
});

describeOnRp2040('emulate', () => {
  test('runs an application on .uf2 firmware, with a wave on a pin', async () => {
    const app = `let edges = 0;
      setWatch(() => { if (++edges % 10 === 0) { LED1.toggle(); console.log(edges); } }, D2, { repeat: true, edge: 'rising' });`;
    const cwd = tempFolder({ 'app.ts': app, 'espruino.uf2': toUf2(readFileSync(process.env.ESPRUINO_RP2040 ?? '')) });
    const result = await runCli(
      ['emulate', 'app.ts', '--firmware', 'espruino.uf2', '--for', '1s', '--wave', 'D2=28Hz'],
      { cwd },
    );
    expect(result).toEqual({ exitCode: 0, stdout: '10\n20\n', stderr: expect.stringContaining('D25 changed 2 times') });
  });

  test.for([[], ['--no-minify']])('fails when the application throws, and gives its line %$', async (flags) => {
    const app = `import { after, ms } from 'tickwork';
      after(ms(10), () => { throw new Error('in a timer'); });
      setTimeout(() => { throw new Error('built in'); }, 100);`;
    const cwd = tempFolder({ 'größe.ts': app });
    const { exitCode, stdout } = await runCli(['emulate', 'größe.ts', '--for', '1s', ...flags], { cwd });
    expect(stdout).toMatch(
      /^Uncaught Error: in a timer.*\n +at größe\.ts:2:\d+\nUncaught Error: built in\n +at größe\.ts:3:\d+\n$/,
    );
    expect(exitCode).toBe(1);
  });

  test('--at has the effect that it has in sim', async () => {
    const app = `for (const pin of [D2, D3, D4]) setWatch((e) => console.log(pin + '=' + Number(e.state)), pin, { repeat: true, edge: 'both' });
      Serial1.setup(9600);
      let line = '';
      Serial1.on('data', (text: string) => { line += text; if (line.endsWith('\\n')) Serial1.println('got ' + line.trim()); });
      setTimeout(() => console.log(analogRead(D26).toFixed(2)), 950);`;
    const cwd = tempFolder({ 'app.ts': app });
    const actions = [
      '200ms set D2 1',
      '250ms press D3',
      '400ms wave D4 10Hz',
      '520ms wave D4 off',
      '600ms set d26 0.25',
      '700ms send Serial1 hello\\n',
    ];
    const flags = ['app.ts', '--for', '1.2s', ...actions.flatMap((action) => ['--at', action])];
    for (const command of [['emulate'], ['sim', '--board', 'rp2040']]) {
      expect(await runCli([...command, ...flags], { cwd })).toEqual({
        exitCode: 0,
        stdout: 'D2=1\nD3=1\nD3=0\nD4=1\nD4=0\nD4=1\n0.25\n',
        stderr: expect.stringMatching(/\[0\.7\d+s\] Serial1: got hello/),
      });
    }
  });

  test('an input follows its pull-up until something drives it', async () => {
    const app = `pinMode(D6, 'input_pullup');
      console.log(D6.read(), D7.read());
      setWatch((e) => console.log(e.state), D6, { repeat: true, edge: 'both' });`;
    const cwd = tempFolder({ 'app.ts': app });
    const { stdout } = await runCli(['emulate', 'app.ts', '--for', '300ms', '--at', '200ms set D6 0'], { cwd });
    expect(stdout).toBe('true false\nfalse\n');
  });

  test('--listen serves a board that refuses the other Pico and takes its own program', async () => {
    const emulate = startCli(['emulate', '--listen', '0']);
    onTestFinished(() => void emulate.child.kill());
    const [address] = await emulate.waitFor(/tcp:\/\/127\.0\.0\.1:\d+/);
    const flashFor = (board: string): Promise<CliResult> =>
      runCli(['flash', example('blinker'), '--board', board, '--port', address], { cwd: tempFolder() });
    expect(await flashFor('pico')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('Use --board rp2040'),
    });
    expectSuccess(await flashFor('rp2040'));
    emulate.child.kill('SIGINT');
    expect(await emulate.result).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('Emulated') });
  });
});
