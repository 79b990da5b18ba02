import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOn } from '../support/targets/index.ts';

const LED = { rp2040: 'D25', pico: 'B2', puck: 'D5' };
const PRELUDE = `import { after, boot, cancel, every, ms, seconds, shutdown, uptime } from 'tickwork';
  import { nativeTimerSource } from 'tickwork/hal';
  const block = (time) => { for (const end = getTime() + time; getTime() < end; ); };
  boot(nativeTimerSource());`;

describeOn(['rp2040', 'pico-off-usb', 'puck'], 'the hardware timer', (target) => {
  async function start(source) {
    const board = await target.start(await buildText(PRELUDE + source, target.boardId));
    board.pinChanges.length = 0;
    return board;
  }

  /** The lengths of the LED's pulses, in ms. */
  function pulsesOf(board) {
    const changes = board.pinChanges.filter(({ pin }) => pin === LED[target.boardId]);
    return changes.flatMap(({ isHigh, seconds }, index) =>
      isHigh ? ((changes[index + 1]?.seconds ?? Infinity) - seconds) * 1000 : [],
    );
  }

  const lasts = (millis) => (length) => Math.abs(length - millis) < 0.15;

  test('is on time through busy code, even where a far alarm was set first', async () => {
    const board = await start(`every(seconds(20), () => undefined);
      global.lateness = [];
      setTimeout(() => {
        const begun = uptime();
        const timer = every(ms(50), () => void lateness.push(uptime() - begun - (lateness.length + 1) * 50000));
        block(1.02);
        cancel(timer);
        console.log('@done');
      }, 100);`);
    await board.waitFor('@done');
    const lateness = await board.ask('lateness');
    expect(lateness).toHaveLength(20);
    expect(Math.min(...lateness)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...lateness)).toBeLessThan(5000);
  });

  test('interrupts busy code that begins just before the alarm', async () => {
    const board = await start(`global.calls = [];
      [97, 98, 99, 100].forEach((delay, turn) => setTimeout(() => {
        let isBusy = false;
        setTimeout(() => { isBusy = true; block(0.05); isBusy = false; }, delay);
        const begun = uptime();
        after(ms(100), () => calls.push(uptime() - begun < 120000));
      }, 100 + turn * 200));
      setTimeout(() => console.log('@done'), 1200);`);
    await board.waitFor('@done');
    expect(await board.ask('calls')).toEqual([true, true, true, true]);
  });

  test("gives a servo its pulses through busy code, for more frames than Espruino's timer has slots", async () => {
    const board = await start(`const timer = every(ms(20), () => digitalPulse(LED1, 1, 1.5));
      setTimeout(() => { block(0.7); cancel(timer); }, 100);
      setTimeout(() => console.log('@done'), 900);`);
    await board.waitFor('@done');
    expect(pulsesOf(board).length).toBeGreaterThanOrEqual(39);
    expect(pulsesOf(board).filter((length) => !lasts(1.5)(length))).toEqual([]);
    expect(await board.ask('E.getErrorFlags()')).toEqual([]);
  });

  test("keeps the length of other code's pulses, and lets it wait for them", async () => {
    const board = await start(`global.calls = 0;
      every(ms(70), () => void global.calls++);
      setTimeout(() => digitalPulse(LED1, 1, 1.5), 100);
      setTimeout(() => digitalPulse(LED1, 1, [3, 3, 3]), 170);
      setTimeout(() => { digitalPulse(LED1, 1, 5); digitalPulse(LED1, 0, 0); console.log(LED1.read()); }, 240);
      setTimeout(() => digitalPulse(LED1, 1, 200), 310);
      setTimeout(() => console.log(calls + '\\n@done'), 660);`);
    await board.waitFor('@done');
    expect(board.lines).toEqual(['false', '9', '@done']);
    expect(pulsesOf(board)).toEqual(
      [1.5, 3, 3, 5, 200].map((millis) => expect.closeTo(millis, millis < 100 ? 0.5 : -0.5)),
    );
  });

  test('goes on through more expiries than it can set the hardware for, and then rests', async () => {
    const board = await start(`global.calls = 0;
      setTimeout(() => {
        for (let turn = 0; turn < 150; turn++) cancel(after(ms(500), () => undefined));
        const timer = every(ms(50), () => void global.calls++);
        block(0.52);
        cancel(timer);
        console.log('@done');
      }, 100);`);
    await board.waitFor('@done');
    await board.run(0.1);
    expect(await board.ask('[calls, E.getErrorFlags(), require("timer").list()]')).toEqual([
      expect.toBeOneOf([10, 11]),
      [],
      [],
    ]);
  });

  test('goes on pre-empting after a callback has been broken off', async () => {
    // A full stack crashes the RP2040's firmware, with or without Tickwork.
    const fillRam = `{ for (const rows = []; ; ) rows.push(new Uint8Array(4000)); }`;
    const board = await start(`global.calls = 0;
      const dive = () => ${target.id === 'rp2040' ? fillRam : 'dive() + 1'};
      after(ms(50), dive);
      setTimeout(() => {
        every(ms(50), () => void global.calls++);
        block(0.27);
        console.log('calls ' + calls);
      }, 2500);`);
    expect(board.lines[await board.waitFor(/^calls/)]).toBe('calls 5');
  });

  test('gives the hardware and digitalPulse back at shutdown', async () => {
    const board = await start(`every(seconds(10), () => undefined);
      setTimeout(shutdown, 100);
      setTimeout(() => { digitalPulse(LED1, 1, 1.5); console.log('@done'); }, 200);`);
    await board.waitFor('@done');
    expect(board.lines).toEqual(['@done']);
    const state = '[require("timer").list(), Object.keys(global).includes("digitalPulse")]';
    expect(await board.ask(state)).toEqual([[], false]);
    expect(pulsesOf(board)).toEqual([expect.toSatisfy(lasts(1.5))]);
  });
});
