import { expect, test } from 'vitest';
import { startScript } from '../../tools/emulator/script.ts';
import { buildText } from '../support/build-text.ts';
import { createEmulator, describeOnLinux, describeOnRp2040, runOnLinux } from '../support/devices.ts';

const PIN = 2;
const LOST_AND_BACK = ['tickwork: pin source signal lost', 'tickwork: pin source ok'];
const IMPORTS = `import { after, boot, cancel, every, ms, seconds, shutdown, startWatchdog, uptime } from 'tickwork';
  import { discipline, getTrim, nativeTimerSource, pinSource } from 'tickwork/hal';
  const block = (time) => { for (const end = getTime() + time; getTime() < end; ); };`;

/** Starts an application on a fresh board, with a wave on its pin if `hz` is given. */
async function start(source, { hz = 0, portable = false, from = 'flash' } = {}) {
  const emulator = createEmulator();
  const lines = [];
  const code = await buildText(IMPORTS + source, 'rp2040', portable);
  startScript(emulator, code, { from, onLine: (line) => line && lines.push(line.replace(/^>/, '')) });
  const wave = hz ? emulator.squareWave({ pin: PIN, hz }) : undefined;
  emulator.run(1e6);

  function ask(expression) {
    const answer = () => lines.findIndex((line) => line.includes('@answer '));
    emulator.usb.write(`\x10print("@answer",JSON.stringify(${expression}));\n`);
    expect(
      emulator.runUntil(() => answer() >= 0, 20e6),
      lines.join('\n'),
    ).toBe(true);
    return JSON.parse(lines.splice(answer(), 1)[0].split('@answer ')[1]);
  }

  /** By how much uptime runs faster than the board's clock, over `micros`. */
  function gain(micros) {
    const [uptime, clock] = ask('both()');
    emulator.run(micros);
    const [laterUptime, laterClock] = ask('both()');
    return (laterUptime - uptime) / (laterClock - clock) - 1;
  }
  return { emulator, lines, wave, ask, gain };
}

const onPin = (hz) => `boot(pinSource({ pin: D2, hz: ${hz} }));
  global.calls = 0;
  every(ms(250), () => void global.calls++);
  global.both = () => [getTime() * 1e6, uptime()].reverse();`;

describeOnRp2040('the native core', () => {
  test('survives defragmentation and a full heap while its interrupt runs', async () => {
    const { emulator, ask, gain, lines } = await start(
      // The junk lies before the core's strings, so that freeing it lets them move.
      `global.junk = [new Uint8Array(3000), new Uint8Array(3000)];
      ${onPin(32_768)}
      global.fired = [];
      global.churn = () => {
        for (let turn = 0; turn < 3; turn++) {
          global.junk = [];
          E.defrag();
          while (process.memory(false).free > 1200) junk.push(new Uint8Array(7000).fill(255));
          for (let index = 0; index < 4; index++) after(ms(1), () => fired.push(turn * 4 + index));
        }
        global.churned = true;
      };`,
      { hz: 32_768 * 1.05 },
    );
    // Not from the line itself: Espruino does not lock the text that it is reading in RAM against its own defragmentation.
    ask('setTimeout(churn,10)');
    emulator.run(100_000);
    expect(ask('churned')).toBe(true);
    expect(gain(1e6)).toBeCloseTo(0.05, 2);
    expect([ask('fired'), lines]).toEqual([Array.from({ length: 12 }, (_, index) => index), []]);
  });

  const OVERWRITE =
    '(()=>{var a=[];while(process.memory().free>60)a.push(new Uint8Array(process.memory().free>600?4000:100).fill(255));return a.every(b=>E.sum(b)==255*b.length)})()';

  test('leaves no interrupt behind after reset()', async () => {
    const { emulator, ask } = await start(onPin(32_768), { hz: 32_768 });
    emulator.usb.write('\x10reset();\n');
    emulator.run(300_000);
    expect([ask('typeof calls'), ask(OVERWRITE)]).toEqual(['undefined', true]);
  });

  test("holds the pins' interrupt back as it clears its watch, when an edge would hang the firmware", async () => {
    const { ask } = await start(`const clear = clearWatch, isEnabled = () => !!(peek32(0xe000e100) & (1 << 13));
      const seen = [];
      global.clearWatch = (id) => (seen.push(isEnabled()), clear(id));
      global.end = () => (shutdown(), [seen, isEnabled()]);
      ${onPin(32_768)}`);
    expect(ask('end()')).toEqual([[false], true]);
  });

  test.for([
    { command: 'load()', from: 'flash' },
    { command: 'save()', from: 'ram' },
  ])('counts again after $command, and after a power cycle', async ({ command, from }) => {
    const { emulator, ask, gain } = await start(onPin(32_768), { hz: 32_768 * 1.05, from });
    for (const upset of [() => emulator.usb.write(`\x10${command};\n`), () => emulator.powerCycle()]) {
      upset();
      emulator.run(4e6);
      const calls = ask('calls');
      expect(gain(1e6)).toBeCloseTo(0.05, 2);
      expect(ask('calls') - calls).toBeGreaterThanOrEqual(4);
    }
  });
});

describeOnRp2040('pinSource', () => {
  test.for([
    { hz: 32_768, portable: false },
    { hz: 50, portable: false },
    { hz: 512, portable: true },
  ])('follows $hz Hz (portable: $portable) through busy code, and bridges its loss', async ({ hz, portable }) => {
    const { emulator, ask, gain, lines, wave } = await start(`${onPin(hz)} global.block = block;`, {
      hz: hz * 1.05,
      portable,
    });
    emulator.run(2e6);
    emulator.usb.write('\x10setTimeout(block,300,1);\n');
    expect(Math.abs(gain(3e6) - 0.05)).toBeLessThan(0.008);
    // A JavaScript watch does lose edges, and says so while it catches up.
    expect(lines.splice(0)).toEqual(portable ? ['New interpreter error: FIFO_FULL', ...LOST_AND_BACK] : []);

    wave.stop();
    emulator.run(500_000);
    expect(Math.abs(gain(1e6) - 0.05)).toBeLessThan(0.015);
    emulator.squareWave({ pin: PIN, hz: hz * 1.05 });
    expect(Math.abs(gain(1e6) - 0.05)).toBeLessThan(0.03);
    expect(lines).toEqual(LOST_AND_BACK);
    expect(ask('calls')).toBeGreaterThan(30);
  });

  test('refuses, without the native core, a rate that it cannot hold', async () => {
    const { lines } = await start(onPin(32_768), { portable: true });
    expect(lines[0]).toContain('holds at most 512 Hz, not 32768');
  });
});

describeOnRp2040('nativeTimerSource', () => {
  const COUNT_WHILE_BUSY = `boot(nativeTimerSource());
    global.startAndCancel = () => cancel(after(seconds(1), () => undefined));
    global.countWhileBusy = () => {
      let calls = 0;
      const timer = every(ms(20), () => void calls++);
      block(0.49);
      cancel(timer);
      return calls;
    };`;

  test('runs callbacks inside busy code, whatever was cancelled before', async () => {
    const { emulator, ask } = await start(COUNT_WHILE_BUSY);
    for (const pause of [0, 15_000, 30_000, 200_000]) {
      ask('startAndCancel()');
      emulator.run(pause);
      expect(ask('countWhileBusy()')).toBeOneOf([24, 25]);
    }
    emulator.run(50_000);
    expect(ask('require("timer").list()')).toEqual([]);
  });

  test('pre-empts again after the hardware has stopped', async () => {
    const { emulator, ask } = await start(`${COUNT_WHILE_BUSY} every(ms(100), () => undefined);`);
    const TIMER_ARMED = 0x40054020;
    expect(ask(`[peek32(${TIMER_ARMED})>0,poke32(${TIMER_ARMED},15),peek32(${TIMER_ARMED})]`)).toEqual([true, null, 0]);
    emulator.run(300_000);
    expect(ask('countWhileBusy()')).toBeOneOf([24, 25]);
  });

  test('goes on when its hardware timer is taken away', async () => {
    const { emulator, ask } = await start(
      'boot(nativeTimerSource()); global.calls = 0; every(ms(100), () => void global.calls++);',
    );
    const calls = ask('(require("timer").list().forEach(task => require("timer").remove(task.id)), calls)');
    emulator.run(1e6);
    expect(ask('calls') - calls).toBeOneOf([10, 11]);
  });
});

describeOnLinux('nativeTimerSource', () => {
  test('is refused', async () => {
    const source = `${IMPORTS} try { boot(nativeTimerSource()); } catch (error) { console.log(error.message); } console.log('@done');`;
    expect(await runOnLinux(await buildText(source, 'linux'))).toEqual([
      expect.stringContaining('needs the hardware timer'),
    ]);
  });
});

describeOnRp2040('discipline', () => {
  test('pulls in a clock that is 10 % off, and holds the trim without its reference', async () => {
    const { emulator, ask, wave } = await start('discipline({ pin: D2, hz: 10 }); global.getTrim = getTrim;', {
      hz: 11,
    });
    emulator.run(3e6);
    wave.stop();
    emulator.run(2e6);
    expect(Math.abs(ask('getTrim()') - 100_000)).toBeLessThan(50);
  });
});

describeOnRp2040('the watchdog', () => {
  test('resets the board once a task stops checking in, and not before', async () => {
    const { emulator, ask, lines } =
      await start(`const task = every(ms(100), startWatchdog(seconds(0.5)).register('pump', ms(300)));
      global.halt = () => cancel(task);`);
    ask('global.marker=1');
    emulator.run(2e6);
    expect(ask('typeof marker')).toBe('number');
    ask('halt()');
    emulator.run(3e6);
    expect(ask('typeof marker')).toBe('undefined');
    expect(lines[0]).toMatch(/missed its watchdog check-in.* in pump/);
  });
});
