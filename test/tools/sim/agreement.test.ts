/** Each program in agreement/ must print the lines of its .txt file, both in the simulator and on real firmware. */
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ms, seconds } from 'tickwork';
import { simulate } from 'tickwork/testing';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { buildApp } from '../../../tools/build/build.ts';
import { buildText } from '../../support/build-text.ts';
import { describeOn } from '../../support/targets/index.ts';
import { simulateText } from './simulate-text.ts';

const FOLDER = fileURLToPath(new URL('agreement/', import.meta.url));
const WAVE = ['D14', 2] as const;

/** Espruino ends some lines with a space, which an editor would take out of the files. */
const tidy = (lines) => lines.map((line) => line.trimEnd()).filter(Boolean);

const PROGRAMS = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({
    name,
    app: FOLDER + name,
    expected: tidy(readFileSync(`${FOLDER}${name.replace(/ts$/, 'txt')}`, 'utf8').split('\n')),
  }));

const PULSES = `setTimeout(() => { digitalPulse(D3, 1, [20, 40, 60]); D3.pulse(0, 80); }, 100);`;
/** The second call waits for the first, and then ends high. */
const PULSE_LENGTHS = [20, 40, 60, 80];

const COUNT_STARTS = `const storage = require('Storage');
  const starts = Number(storage.read('starts') ?? 0) + 1;
  storage.write('starts', String(starts));
  const year = new Date().getFullYear();
  setTime(1.8e9);
  setTimeout(() => console.log('start', starts, year), 1000);
  if (starts === 2) setTimeout(() => E.reboot(), 1100);`;
const STARTS = ['start 1 1970', 'start 2 1970', 'start 3 1970'];

describe('the simulator', () => {
  test.for(PROGRAMS)('$name prints its lines', async ({ app, expected }) => {
    const board = await simulate(app, { board: 'rp2040', date: new Date(0), pins: { [WAVE[0]]: 1 } });
    board.wave(...WAVE);
    await board.advance(seconds(3));
    expect(tidy(board.output)).toEqual(expected);
  });

  test('pulses follow each other', async () => {
    const board = await simulateText(PULSES);
    const edges: number[] = [];
    while (board.now < ms(400)) {
      await board.advance(ms(1));
      if (board.read('D3') === edges.length % 2) continue;
      edges.push(board.now / ms(1));
    }
    expect(edges.slice(1).map((time, index) => time - edges[index])).toEqual(PULSE_LENGTHS);
  });

  test('a power cut and a reboot keep Storage and lose the clock', async () => {
    const board = await simulateText(COUNT_STARTS, { date: new Date(0) });
    await board.advance(seconds(1));
    await board.powerCycle();
    await board.advance(seconds(3));
    expect(board.output).toEqual(STARTS);
  });
});

describeOn(['rp2040'], 'real firmware', (target) => {
  test.for(PROGRAMS)('$name prints its lines', async ({ app, expected }) => {
    const board = await target.start((await buildApp({ app, board: findBoard('rp2040') })).code);
    board.setWave(...WAVE);
    await board.waitFor('@done', 5);
    expect(tidy(board.lines)).toEqual(expected);
  });

  test('pulses follow each other', async () => {
    const board = await target.start(await buildText(PULSES, 'rp2040'));
    await board.run(0.8);
    const changes = board.pinChanges.filter(({ pin }) => pin === 'D3');
    const edges = changes.slice(changes.findIndex(({ isHigh }) => isHigh)).map((change) => change.seconds * 1000);
    expect(edges.slice(1).map((time, index) => Math.round(time - edges[index]))).toEqual(PULSE_LENGTHS);
  });

  test('a power cut and a reboot keep Storage and lose the clock', async () => {
    const board = await target.start(await buildText(COUNT_STARTS, 'rp2040'));
    await board.waitFor(/^start 1/);
    await board.powerCycle();
    await board.waitFor(/start 3/, 6);
    expect(board.lines.flatMap((line) => line.match(/start .*/) ?? [])).toEqual(STARTS);
  });
});
