import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { IMPORTS } from './simulate-text.ts';

function sim(source, ...flags) {
  return runCli(['sim', 'app.ts', ...flags], { cwd: tempFolder({ 'app.ts': IMPORTS + source }) });
}

test('60 Hz for 24 h is 5,184,000 calls, and the summary stays off standard output', async () => {
  const source =
    'let calls = 0; every(hz(60), () => void calls++); after(hours(24), () => after(ms(0), () => console.log(calls)));';
  const { stdout, stderr, exitCode } = await sim(source, '--for', '24h');
  expect([stdout, exitCode]).toEqual(['5184000\n', 0]);
  expect(stderr).toMatch(/Simulated 1d in .*: 5,184,002 expiries/);
});

test('errors fail the run, which goes on, and are told apart from what is not simulated', async () => {
  const { stderr, exitCode } = await sim(`function fail(): never {\n  throw new Error('broken');\n}
    after(ms(5), fail); every(seconds(1), () => NRF.wake()); fail();`);
  expect(stderr).toMatch(
    /\[0\.000000s] Uncaught Error: broken\n.*\(app\.ts:2:9[^]*\[0\.005000s] Uncaught Error: broken/,
  );
  expect(stderr.match(/^.*NRF.*\n.*/gm)).toEqual([
    expect.stringMatching(/s] Bluetooth \(NRF\) is not simulated\.\n.*app\.ts:4/),
  ]);
  expect([stderr, exitCode]).toEqual([expect.stringContaining('2 uncaught errors, 1 thing not simulated'), 1]);
});

test("the board's own timers, clock and watches are simulated", async () => {
  const source = `const show = (label: string) => () => console.log(label, uptime() / 1000, getTime());
    const interval = setInterval(show('interval'), 400);
    setTimeout(() => { clearInterval(interval); setTime(100); }, 1000);
    setWatch(show('button'), BTN1, { edge: 'rising', debounce: 0 });
    after(seconds(3), () => LED1.set());`;
  const { stdout, stderr } = await sim(source, '--date', '1970-01-01T00:00:10Z', '--at', '2s press BTN1', '--pins');
  expect(stdout).toBe('interval 400 10.4\ninterval 800 10.8\nbutton 2000 101\n');
  expect(stderr).toContain('[3.000000s] LED1 = 1');
});

test('a power cut ends even a busy loop, and a trace goes on through it', async () => {
  const cwd = tempFolder({
    'app.ts': `${IMPORTS} console.log(new Date().toISOString(), D2.read()); LED1.set();
      after(ms(500), () => console.log(new Date().toISOString()));
      after(ms(900), () => { while (!D3.read()); });`,
  });
  const actions = ['1s power-cycle 2s', '2s set D3 1', '3.1s date 2028-02-29'].flatMap((action) => ['--at', action]);
  const flags = ['--date', '2027-01-01 06:30', '--wave', 'D2=1Hz', '--for', '5 sec', '--pins', '--trace', 'run.json'];
  const { stdout, stderr, exitCode } = await runCli(['sim', 'app.ts', ...flags, ...actions], { cwd });
  expect(stdout.trimEnd().split('\n')).toEqual([
    '2027-01-01T06:30:00.000Z true',
    '2027-01-01T06:30:00.500Z',
    '1970-01-01T00:00:00.000Z true',
    '2028-02-29T00:00:00.400Z',
  ]);
  expect([stderr, exitCode]).toEqual([expect.stringContaining('[1.000000s] LED1 = 0\n[3.000000s] LED1 = 1\n'), 0]);
  expect(readFileSync(join(cwd, 'run.json'), 'utf8')).toMatch(/"ts": ?3900000/);
});

test.for([
  ['a loop that polls for ever', 'while (uptime() >= 0);'],
  ['a chain of zero delays', 'const again = (): unknown => after(ms(0), again); again();'],
])('%s ends with the time', async ([, source]) => {
  const { stderr, exitCode } = await sim(source, '--for', '1s');
  expect([stderr, exitCode]).toEqual([expect.stringContaining('Simulated 1s'), 0]);
});

test.for([
  [
    'a reset by the watchdog',
    "startWatchdog(seconds(1)).register('idle', seconds(2));",
    /\[3\.000000s] The watchdog reset the board\./,
  ],
  ['an endless loop', '\nfor (;;);', /Stopped an endless loop.*\n.*app\.ts:2:/],
] as const)('%s fails the run', async ([, source, message]) => {
  const { stderr, exitCode } = await sim(source);
  expect([stderr, exitCode]).toEqual([expect.stringMatching(message), 1]);
});

test.for([
  [['--for', '24'], /needs a unit/],
  [['--at', 'press BTN1'], /--at "press BTN1": the form is TIME ACTION/],
  [['--board', 'pico', '--wave', 'D2=1Hz'], /no pin D2/],
  [['--clock-error', 'fast'], /number of ppm/],
])('%j is refused with its cause', async ([flags, message]) => {
  const { stderr, exitCode } = await sim('', ...flags);
  expect([stderr, exitCode]).toEqual([expect.stringMatching(message), 1]);
});
