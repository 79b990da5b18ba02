import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BOARDS } from '../../../boards/index.ts';
import { serveConsole } from '../../../tools/link/console-server.ts';
import { type CliResult, runCli } from '../../support/cli.ts';
import { MockBoard } from '../../support/mock-board.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const APP = `import { after, ms } from 'tickwork';\nafter(ms(1), () => console.log('hello'));\n`;

function expectFailure({ exitCode, stderr }: CliResult, message: RegExp): void {
  expect(stderr.trimEnd().split('\n').at(-1)).toMatch(new RegExp(`^error: .*${message.source}`));
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(exitCode).toBe(1);
}

function runWithApp(...args: string[]): Promise<CliResult> {
  return runCli(args, { cwd: tempFolder({ 'app.ts': APP }) });
}

test("--version prints the package's", async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  expect((await runCli(['--version'])).stdout).toBe(`${version}\n`);
});

test('a mistyped command suggests the nearest', async () => {
  expect(await runCli(['restor'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('Did you mean restore?'),
  });
});

test('boards lists every board', async () => {
  const { stdout } = await runCli(['boards']);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((row) => row.split(' ')[0]),
  ).toEqual(BOARDS.map((board) => board.id));
});

describe('build', () => {
  test('writes the script, gives its size, and says which Pico it is for', async () => {
    const cwd = tempFolder({ 'app.ts': APP });
    const { exitCode, stderr } = await runCli(['build', 'app.ts', '--board', 'pico'], { cwd });
    const script = readFileSync(join(cwd, 'dist', 'app.pico.js'), 'utf8').trimEnd();
    expect(stderr).toMatch(
      new RegExp(`Built ${script.length} bytes for Espruino Pico.* 48 KB[^]*"rp2040" for the Raspberry Pi Pico`),
    );
    expect([exitCode, script.includes('hello')]).toEqual([0, true]);
  });

  test('does not overwrite the application', async () => {
    const cwd = tempFolder({ 'app.ts': APP });
    expectFailure(await runCli(['build', 'app.ts', '--board', 'pico', '--out', './app.ts'], { cwd }), /overwrite/);
    expect(readFileSync(join(cwd, 'app.ts'), 'utf8')).toBe(APP);
  });

  test('writes nothing that does not fit', async () => {
    const cwd = tempFolder({ 'big.js': `print("${'x'.repeat(21_000)}");` });
    expectFailure(await runCli(['build', 'big.js', '--board', 'original', '--out', 'out.js'], { cwd }), /does not fit/);
    expect(existsSync(join(cwd, 'out.js'))).toBe(false);
  });

  test('takes an application or --module, not both and not neither', async () => {
    expectFailure(await runWithApp('build', '--board', 'pico'), /Give an application to build, or --module/);
    expectFailure(await runWithApp('build', 'app.ts', '--module', '--board', 'pico'), /Leave out app\.ts/);
  });

  test('names an unknown board and a missing file', async () => {
    expectFailure(await runWithApp('build', 'app.ts', '--board', 'uno'), /Unknown board "uno"/);
    expectFailure(await runWithApp('build', 'gone.ts', '--board', 'pico'), /gone\.ts/);
  });
});

describe('flash fails clearly', () => {
  const flashTo = (port: string): Promise<CliResult> =>
    runWithApp('flash', 'app.ts', '--board', 'pico', '--port', port);

  test('for a missing serial port', async () => {
    expectFailure(await flashTo(join(tempFolder(), 'tty')), /there is no such port/);
  });

  test('for a closed TCP port', async () => {
    const server = await serveConsole(new MockBoard());
    await server.close();
    expectFailure(await flashTo(server.address), /nothing is listening/);
  });

  test('for a silent board', async () => {
    const server = await serveConsole({ write: () => undefined, onData: () => () => undefined });
    onTestFinished(() => server.close());
    expectFailure(await flashTo(server.address), /No answer from/);
  });
});

test.each([
  [['app.ts', '--wave', 'D2'], /PIN=RATE/],
  [['app.ts', '--wave', 'D30=1Hz'], /D0 to D29/],
  [['app.ts', '--at', '1s press BTN1'], /has no button/],
  [['app.ts', '--at', '1s stall 1s'], /Only "tickwork sim" has stall/],
  [['app.ts', '--for', '5'], /--for/],
  [['--listen', '70000'], /0 to 65535/],
  [[], /Give an application/],
  [['app.ts'], /as the firmware: it is not an RP2040 image/],
])('emulate refuses %j', async (args, message) => {
  expectFailure(await runWithApp('emulate', '--firmware', 'app.ts', '--bootrom', 'app.ts', ...args), message);
});
