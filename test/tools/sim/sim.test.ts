import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}.ts`, import.meta.url));

function simulate(source, ...flags) {
  const imports =
    "import { after, every, hours, hz, ms, seconds, sleep, spawn, startWatchdog, uptime } from 'tickwork';\n";
  return runCli(['sim', 'app.ts', ...flags], { cwd: tempFolder({ 'app.ts': imports + source }) });
}

test('60 Hz for 24 h is 5,184,000 calls, and the summary stays off standard output', async () => {
  const source =
    'let calls = 0; every(hz(60), () => void calls++); after(hours(24), () => after(ms(0), () => console.log(calls)));';
  const { stdout, stderr, exitCode } = await simulate(source, '--for', '24h');
  expect([stdout, exitCode]).toEqual(['5184000\n', 0]);
  expect(stderr).toMatch(/Simulated 1d in .*: 5,184,002 expiries/);
});

test.for([
  ['a timer', 'after(ms(5), fail);'],
  ['a task', 'spawn(async () => { await sleep(ms(5)); fail(); });'],
  ['a promise', 'sleep(ms(5)).then(fail);'],
  ['a built-in timer', 'setTimeout(fail, 5);'],
  ['the main program', 'fail();'],
])('an error in %s fails the run, with a stack that points into the source', async ([, statement]) => {
  const { stderr, exitCode } = await simulate(
    `function fail(): never {\n  throw new Error('broken');\n}\n${statement}`,
  );
  expect(stderr).toMatch(/Error: broken\n.*app\.ts:3:9/);
  expect(exitCode).toBe(1);
});

test("the board's own timers, clock and watches are simulated", async () => {
  const source = `const show = (label: string) => () => console.log(label, uptime() / 1000, getTime());
    const interval = setInterval(show('interval'), 400);
    setTimeout(() => { clearInterval(interval); setTime(100); }, 1000);
    setWatch(show('button'), BTN1, { edge: 'rising', debounce: 0 });
    after(seconds(3), () => LED1.set());`;
  const { stdout, stderr } = await simulate(
    source,
    '--date',
    '1970-01-01T00:00:10Z',
    '--at',
    '2s press BTN1',
    '--pins',
  );
  expect(stdout).toBe('interval 400 10.4\ninterval 800 10.8\nbutton 2000 101\n');
  expect(stderr).toContain('[3.000000s] LED1 = 1');
});

test.for([
  ['a loop that polls for ever', 'while (uptime() >= 0);'],
  ['a chain of zero delays', 'const again = (): unknown => after(ms(0), again); again();'],
])('%s ends with the time', async ([, source]) => {
  const { stderr, exitCode } = await simulate(source, '--for', '1s');
  expect([stderr, exitCode]).toEqual([expect.stringContaining('Simulated 1s'), 0]);
});

test('a reset by the watchdog fails the run', async () => {
  const { stderr, exitCode } = await simulate("startWatchdog(seconds(1)).register('idle', seconds(2));");
  expect([stderr, exitCode]).toEqual([expect.stringContaining('[3.000000s] The watchdog reset the board.'), 1]);
});

test.for([
  [['--for', '24'], /needs a unit/],
  [['--at', 'press BTN1'], /the form is TIME ACTION/],
  [['--at', '1s set D2 5'], /from 0 to 1/],
  [['--board', 'pico', '--wave', 'D2=1Hz'], /D2/],
  [['--clock-error', 'fast'], /number of ppm/],
])('%j is refused with its cause', async ([flags, message]) => {
  const { stderr, exitCode } = await simulate('', ...flags);
  expect([stderr, exitCode]).toEqual([expect.stringMatching(message), 1]);
});

describe('the example', () => {
  test('blinker toggles three times a second', async () => {
    expect((await runCli(['sim', example('blinker'), '--for', '10s'])).stderr).toContain('LED1 changed 30 times');
  });

  test('serial-watchdog notices silence, and the end of it', async () => {
    const sends = ['1s', '2.5s', '6s'].flatMap((time) => ['--at', `${time} send Serial1 x`]);
    const { stdout, stderr } = await runCli(['sim', example('serial-watchdog'), '--for', '7s', '--pins', ...sends]);
    expect(stdout).toBe('link lost\nlink back\n');
    expect(stderr).toContain('[4.500000s] LED1 = 1\n');
  });

  test('logger reports at the time of day', async () => {
    const { stdout } = await runCli(['sim', example('logger'), '--date', '2027-01-01T05:59:00Z', '--for', '2m']);
    expect(stdout).toMatch(/^sampling at 60 Hz\n2027-01-01T06:00:00.000Z {2}3600 samples, mean [\d.]+ C\n$/);
  });

  test('rtc-clock keeps the time of its wave, on a board that is 1 % fast', async () => {
    const { stdout } = await runCli([
      'sim',
      example('rtc-clock'),
      '--wave',
      'D2=32768Hz',
      '--clock-error',
      '10000',
      '--for',
      '121s',
    ]);
    expect(stdout).toBe(
      "00:01  the board's own clock has gained 0.60 s\n00:02  the board's own clock has gained 1.20 s\n",
    );
  });
});
