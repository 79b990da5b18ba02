import { describe, expect, test } from 'vitest';
import { type CliResult, runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const IMPORTS = `import { every, ms, seconds, uptime } from 'tickwork';\nimport { startConsole } from 'tickwork/console';\n`;
const TICKER = `every(seconds(1), () => console.log('tick', uptime() / 1000), { name: 'tické' });`;

function simulate(source: string, args: string[], input?: string): Promise<CliResult> {
  return runCli(['sim', 'app.ts', ...args], { cwd: tempFolder({ 'app.ts': IMPORTS + source }), input });
}

describe('sim --console', () => {
  test('works on an application with no console of its own, and time passes only by advance', async () => {
    const script = 'advance 2s\nstop tické\nADVANCE 1 h\nstart tické 100ms 5Hz --json\nadvance 300ms\nstats\n';
    const { stdout, exitCode } = await simulate(TICKER, ['--console'], script);
    expect(stdout.split('\n')).toEqual([
      'tick 1000',
      'tick 2000',
      'uptime: 2s',
      'ID  NAME   API     STATE    LEFT  PERIOD',
      '1   tické  native  stopped  -     1s',
      'uptime: 1h2s',
      '{"tw":"timer","id":1,"name":"tické","api":"native","state":"running","left_us":100000,"period_us":200000}',
      '{"tw":"ok"}',
      'tick 3602100',
      'tick 3602300',
      'uptime: 1h2.3s',
      'ID  NAME   EXPIRIES  MISSED  ERRORS  LATE_MEAN  LATE_WORST  RUN_MEAN  RUN_WORST  RUN_TOTAL',
      '-   tické  4         0       0       0us        0us         0us       0us        0us',
      '',
    ]);
    expect(exitCode).toBe(0);
  });

  test('begins after --for, and a refused line gives exit code 1', async () => {
    const { stdout, stderr, exitCode } = await simulate(
      `${TICKER}startConsole();`,
      ['--console', '--for', '1s'],
      'advance 5\nadvance\nuptime\nhelp',
    );
    expect(stdout).toMatch(/^tick 1000\nuptime: 1s\n[^]*\nadvance DURATION +let/);
    expect(stderr).toMatch(/error: "5" needs a unit[^]*error: usage: advance DURATION/);
    expect(exitCode).toBe(1);
  });

  test('lets a busy callback finish, and answers under overload', async () => {
    const hog = `every(ms(1), () => { for (const end = uptime() + ms(30); uptime() < end; ); }, { name: 'hog' });`;
    const { stdout, exitCode } = await simulate(hog, ['--console'], 'advance 1s\nstop hog\n');
    expect([stdout, exitCode]).toEqual([expect.stringMatching(/^uptime: 1\.0\d+s\n.*\n1 +hog +native +stopped/), 0]);
  });

  test('counts the time that a task runs, in stats and in a trace', async () => {
    const hog = `import { sleep, spawn } from 'tickwork';
      spawn(async () => { for (;;) { await sleep(ms(300)); for (const end = uptime() + ms(200); uptime() < end; ); } }, { name: 'hog' });`;
    const script = 'trace on\nadvance 5.2s\nstats hog --json\ntrace dump --json\n';
    const { stdout } = await simulate(hog, ['--console'], script);
    const [stats, , ...events] = stdout.split('\n').flatMap((line) => (line.startsWith('{') ? JSON.parse(line) : []));
    expect(stats.run_total_us / 5e6).toBeCloseTo(0.4, 2);
    expect(events.at(-2)).toMatchObject({ name: 'hog', task: true, run_us: expect.closeTo(200_000, -4) });
  });

  test('says so when the application never yields', async () => {
    const { stderr, exitCode } = await simulate('for (;;) uptime();', ['--console'], 'list\n');
    expect([stderr, exitCode]).toEqual([expect.stringContaining('a loop that never yields'), 1]);
  });
});

describe('startConsole', () => {
  test('serves the REPL and a port at once, and counts each expiry once', async () => {
    const source = `${TICKER} startConsole(); startConsole({ port: Serial1 }); setTimeout(() => tw('stats --json'), 1500);`;
    const { stdout, stderr } = await simulate(source, ['--for', '3s', '--at', '1.6s send Serial1 stop 1\\r']);
    expect(stdout).toMatch(/^tick 1000\n\{"tw":"stats".*"expiries":1,.*\n\{"tw":"ok"\}\n$/);
    expect(stderr).toMatch(/Serial1: tw> stop 1\n[^]*stopped/);
  });

  test.each([
    ['Serial1', 'invalid options'],
    ['"Serial1"', 'invalid options'],
    ['{ port: "Serial1" }', 'invalid port: "Serial1"'],
  ])('refuses %s', async (argument, cause) =>
    expect((await simulate(`startConsole(${argument});`, [])).stderr).toContain(cause),
  );
});
