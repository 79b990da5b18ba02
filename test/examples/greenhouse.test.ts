import { fileURLToPath } from 'node:url';
import { hours, minutes } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { thermometer } from '../../examples/greenhouse/devices.ts';
import { runCli } from '../support/cli.ts';

const APP = new URL('../../examples/greenhouse/app.ts', import.meta.url);
const PUMP = 'D15';

async function greenhouseAtSix(celsius = 18.5) {
  const sensor = { ...thermometer, celsius };
  return { sensor, board: await simulate(APP, { board: 'rp2040', date: '2027-05-01 06:00', devices: [sensor] }) };
}

test('it waters each morning, for longer when it is warm, and logs that', async () => {
  const { board, sensor } = await greenhouseAtSix(-2.25);
  await board.advance(minutes(34));
  expect(board.read(PUMP)).toBe(1);
  await board.advance(minutes(2));
  expect(board.read(PUMP)).toBe(0);

  sensor.celsius = 24;
  await board.advance(hours(24));
  expect(board.read(PUMP)).toBe(1);
  await board.advance(minutes(5));
  expect(board.read(PUMP)).toBe(0);
  expect(board.readFile('water.log')).toBe(
    '2027-05-01T06:30:00.000Z -2.25 C 5 min\n2027-05-02T06:30:00.000Z 24 C 10 min\n',
  );
});

test('a power cut stops the pump, and the watering is not repeated', async () => {
  const { board } = await greenhouseAtSix();
  await board.advance(minutes(32));
  expect(board.read(PUMP)).toBe(1);

  await board.powerCycle();
  expect(board.read(PUMP)).toBe(0);
  board.setDate('2027-05-01 06:33');
  await board.advance(hours(24));
  expect(board.readFile('water.log')).toBe(
    '2027-05-01T06:30:00.000Z 18.5 C 5 min\n2027-05-02T06:30:00.000Z 18.5 C 5 min\n',
  );
});

test.for([
  ['08:00', ['2027-05-01T08:00:00.000Z 18.5 C 5 min']],
  ['14:00', []],
] as const)('with the power off at 06:30 and the clock set again at %s, it logs %j', async ([time, entries]) => {
  const { board } = await greenhouseAtSix();
  await board.powerCycle(hours(1));
  await board.advance(hours(12));
  expect(board.output).toEqual([]);

  board.setDate(`2027-05-01 ${time}`);
  await board.advance(hours(1));
  expect(board.output).toEqual(entries);
});

test('without its thermometer, the pump stays off', async () => {
  const board = await simulate(APP, { date: '2027-05-01 06:29' });
  await expect(board.advance(minutes(2))).rejects.toThrow('I2C device at address 0x48');
  expect(board.read(PUMP)).toBe(0);
});

test('it runs in sim, with its devices', async () => {
  const actions = ['--at', '6h32m power-cycle 10m', '--at', '7h date 2026-01-01 07:00'];
  const { stdout, exitCode } = await runCli(['sim', 'app.ts', '--devices', 'devices.ts', '--for', '2d', ...actions], {
    cwd: fileURLToPath(new URL('.', APP)),
  });
  expect([stdout, exitCode]).toEqual([
    '2026-01-01T06:30:00.000Z 18.5 C 5 min\n2026-01-02T06:30:00.000Z 18.5 C 5 min\n',
    0,
  ]);
});
