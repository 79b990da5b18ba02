import { execFileSync } from 'node:child_process';
import { hours, ms, seconds } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { describe, expect, test, vi } from 'vitest';
import { packageFile } from '../../../tools/build/paths.ts';
import { simulateText } from './simulate-text.ts';

const FAIL = "function fail(): never {\n  throw new Error('broken');\n}\n";

describe('an uncaught error', () => {
  test.for([
    ['a timer', 'after(ms(5), fail);'],
    ['a task', 'spawn(async () => { await sleep(ms(5)); fail(); });'],
    ['a promise', 'sleep(ms(5)).then(fail).then(() => 0);'],
    ['a promise that another one follows', 'sleep(ms(5)).then(() => Promise.all([Promise.resolve().then(fail)]));'],
    ['a built-in timer', 'setTimeout(fail, 5);'],
    ['a listener for errors', "process.on('uncaughtException', fail); setTimeout(() => { throw 1; }, 5);"],
  ])('in %s rejects advance at that moment, with its line, and the board goes on', async ([, statement]) => {
    const board = await simulateText(`${FAIL}${statement} after(seconds(1), () => console.log('later'));`);
    const error = await board.advance(seconds(2)).catch((error) => error);
    expect(error.stack).toMatch(/Uncaught Error: broken\n.*app\.ts:2:9/);
    expect([board.now, board.output]).toEqual([ms(5), []]);
    await board.advance(seconds(2));
    expect(board.output).toEqual(['later']);
  });

  test('at start-up rejects simulate', async () => {
    await expect(simulateText(`${FAIL}fail();`)).rejects.toThrow('Uncaught Error: broken');
  });

  test('names its timer', async () => {
    const board = await simulateText(`${FAIL}after(ms(5), fail, { name: 'pump' });`);
    await expect(board.advance(ms(5))).rejects.toThrow('Uncaught in "pump": Error: broken');
  });

  test('is not one if the application catches it, however late in its turn, or listens for it', async () => {
    const board = await simulateText(`${FAIL}
      const failing = async () => fail();
      spawn(async () => {
        const early = failing();
        await 0;
        for (const wait of [() => early, async () => failing(), () => Promise.all([failing()])]) {
          try { await wait(); } catch { console.log('caught'); }
        }
        process.on('uncaughtException', (error) => console.log('heard', error.message));
        after(ms(1), fail);
      });`);
    await board.advance(ms(5));
    expect(board.output).toEqual(['caught', 'caught', 'caught', 'heard broken']);
  });
});

describe('a program that never gives way', () => {
  test.for([
    ['an empty loop', 'for (;;);'],
    [
      'a loop that catches all',
      "while (true) try { for (;;) LED1.toggle(); } catch { continue; } finally { print('x'); }",
    ],
    ['a chain of promises', 'const again = async () => { await 0; again(); }; again();'],
  ])('is stopped in %s, with its line', async ([, statement]) => {
    const board = await simulateText(`after(seconds(1), () => {\n${statement}\n});`);
    const error = await board.advance(seconds(2)).catch((error) => error);
    expect(error.stack).toMatch(/Stopped an endless loop.*\n.*app\.ts:2:/);
    expect([board.now, board.output]).toEqual([seconds(1), []]);
    await expect(board.advance(seconds(1))).rejects.toThrow('endless loop');
  });

  test('is told apart from a long calculation, and from a wait for a pin', async () => {
    const board = await simulateText(
      `let sum = 0;
      for (let i = 0; i < 5e6; i++) sum += i;
      while (!D2.read());
      console.log(sum, Math.floor(uptime() / 1000));`,
      { devices: [{ bus: 'i2c', address: 1, connect: (pins) => pins.after(ms(300), () => pins.set('D2', 1)) }] },
    );
    expect(board.output).toEqual(['12499997500000 300']);
  });

  test('is reset by the watchdog, and starts again after a power cycle', async () => {
    const board = await simulateText(
      "print('start'); E.enableWatchdog(2, false); after(ms(1), () => { for (;;) getTime(); });",
    );
    await expect(board.advance(seconds(5))).rejects.toThrow('The watchdog reset the board.');
    expect(board.now).toBe(seconds(2));
    await board.powerCycle();
    expect(board.output).toEqual(['start', 'start']);
  });
});

describe('a restart', () => {
  const COUNT = `const storage = require('Storage');
    const starts = Number(storage.read('starts') ?? 0) + 1;
    storage.write('starts', String(starts));
    console.log('start', starts, new Date().getFullYear(), uptime());
    E.on('kill', () => console.log('kill'));
    LED1.set();`;

  test.for([
    ['load()', ['after', 'kill', 'start 2 2026 0']],
    ['load("other.js")', ['after', 'kill', 'other']],
    ['reset()', ['after', 'kill']],
    ['E.reboot()', ['start 2 1970 0']],
  ] as const)('by %s prints %j', async ([call, lines]) => {
    const board = await simulateText(
      `${COUNT} if (starts === 1) after(ms(5), () => { try { ${call}; } finally { print('after'); } });`,
      {
        storage: { 'other.js': 'print("other")' },
      },
    );
    await board.advance(ms(10));
    expect(board.output).toEqual(['start 1 2026 0', ...lines]);
  });

  test('by a power cut ends timers, watches and pulses, and leaves inputs as they are', async () => {
    const board = await simulateText(
      `${COUNT}
      if (starts === 1) {
        every(seconds(1), () => print('timer'));
        setWatch(() => print('edge'), D2, true);
        digitalPulse(D3, 0, 500);
      }`,
      { pins: { D2: 1 } },
    );
    await board.powerCycle(hours(1));
    expect([board.now, board.read('D2')]).toEqual([hours(1), 1]);
    board.set('D2', 0);
    await board.advance(seconds(2));
    expect([board.read('D3'), board.output]).toEqual([0, ['start 1 2026 0', 'start 2 1970 0']]);
  });

  test('after reset(true) finds no program', async () => {
    const board = await simulateText(`${COUNT} reset(true);`);
    await board.powerCycle();
    expect([board.read('LED1'), board.output]).toEqual([0, ['start 1 2026 0', 'kill']]);
  });
});

test('pins, buttons, serial ports and the clock are in reach of the test', async () => {
  const board = await simulateText(
    `Serial1.on('data', (text) => Serial1.println(text.toUpperCase()));
    setWatch((edge) => { D5.pwm(A0.analog()); console.log(edge.time); }, BTN1);
    setTimeout('print(new Date().getHours())', 1000);`,
    { date: '1970-01-01 00:01' },
  );
  board.send('serial1', 'hi');
  board.set('A0', 0.25);
  board.press('BTN1');
  await board.advance(ms(500));
  board.setDate(new Date('2027-01-01T06:30Z'));
  await board.advance(ms(500));
  expect([board.sent('Serial1'), board.level('D5'), board.output]).toEqual(['HI\r\n', 0.25, ['60', '6']]);
});

test('a promise that is resolved with another goes on in the same turn', async () => {
  const board = await simulateText(`const inner = Promise.resolve('done');
    new Promise((resolve) => setTimeout(() => resolve(inner), 5)).then((text) => print(text, uptime()));`);
  await board.advance(ms(10));
  expect(board.output).toEqual(['done 5000']);
});

test("clearInterval takes one of the kernel's timers", async () => {
  const board = await simulateText(
    "const timer = every(ms(10), () => print('tick')); setTimeout(() => clearInterval(timer), 15);",
  );
  await board.advance(ms(50));
  expect(board.output).toEqual(['tick']);
});

test('the console can move to another port', async () => {
  const board = await simulateText("Serial1.setConsole(); print(E.getConsole()); E.setConsole(null); print('lost');");
  expect([board.sent('Serial1'), board.output]).toEqual(['Serial1\n', []]);
});

test('a full Storage refuses a write, and keeps what it has', async () => {
  const board = await simulateText(
    `const log = require('Storage').open('log', 'a'); every(ms(1), () => log.write('x'.repeat(1000)));`,
    { board: 'original' },
  );
  await expect(board.advance(seconds(1))).rejects.toThrow('Storage is full');
  expect(board.readFile('log')).toHaveLength(20_000);
});

test('two boards keep apart, repeat each other exactly, and ignore fake timers', async () => {
  const source = 'spawn(async () => { await sleep(ms(5)); print(Math.random(), E.hwRand()); });';
  const boards = [await simulateText(source), await simulateText(source)];
  vi.useFakeTimers();
  await Promise.all([boards[0].advance(ms(5)), boards[1].advance(ms(4))]).finally(vi.useRealTimers);
  expect(boards.map(({ output }) => output.length)).toEqual([1, 0]);
  await boards[1].advance(ms(1));
  expect(boards[1].output).toEqual(boards[0].output);
});

test('bad input is refused with its cause', async () => {
  const board = await simulateText('', { board: 'pico' });
  await expect(board.advance(-1)).rejects.toThrow('invalid duration: -1');
  await expect(board.powerCycle(NaN)).rejects.toThrow('invalid duration: NaN');
  expect(() => board.read('D2')).toThrow('no pin D2');
  expect(() => board.set('A0', 2)).toThrow('from 0 to 1');
  expect(() => board.send('Serial3', 'x')).toThrow('the ports are Serial1, Serial2, Serial6, USB');
  expect(() => board.setDate('31/01/2027')).toThrow('is not a time like');
  await expect(simulate('absent.ts')).rejects.toThrow('Cannot find the application');
  await expect(simulateText('', { board: 'uno' as never })).rejects.toThrow('Unknown board "uno"');
});

test('importing tickwork/testing loads no compiler', () => {
  const script = `await import(${JSON.stringify(packageFile('entries/testing.ts'))});
    const { createRequire } = await import('node:module');
    const loaded = () => Object.keys(createRequire(process.cwd()).cache).some((file) => /@swc|rollup/.test(file));
    const before = loaded();
    await import('@swc/core');
    console.log(before, loaded());`;
  const options = { cwd: packageFile('.'), encoding: 'utf8' } as const;
  expect(execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], options)).toBe(
    'false true\n',
  );
});
