import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Row } from '../../firmware/console/format.ts';
import { toBytes } from '../../tools/console/text.ts';
import type { Emulator } from '../../tools/emulator/emulator.ts';
import { startScript } from '../../tools/emulator/script.ts';
import { SEED } from '../firmware/console/generators.ts';
import { buildText } from '../support/build-text.ts';
import { createEmulator, describeOnRp2040 } from '../support/devices.ts';

const LED = 25;
const IMPORTS = `import { boot, every, hours, ms, uptime } from 'tickwork';\nimport { startConsole } from 'tickwork/console';\n`;

/** A program on the emulated board, with the shell on Serial1 at 9600 baud. It lights the LED once it has started. */
async function startOnUart(
  program: string,
): Promise<{ emulator: Emulator; type(input: string): string; memory(): number }> {
  const emulator = createEmulator();
  const printed: string[] = [];
  const code = await buildText(
    `${IMPORTS}${program}\nSerial1.setup(9600);\nstartConsole({ port: Serial1 });\nLED1.write(true);`,
    'rp2040',
  );
  startScript(emulator, code, { from: 'flash', onLine: (line) => printed.push(line) });
  expect(emulator.runUntil(() => emulator.readPin(LED), 20e6)).toBe(true);
  emulator.run(20_000);
  let received = '';
  emulator.serial1.onData((text) => (received += text));
  return {
    emulator,
    type(input): string {
      received = '';
      emulator.serial1.write(input);
      expect(emulator.runUntil(() => received.endsWith('tw> '), 90e6)).toBe(true);
      return received;
    },
    memory(): number {
      emulator.usb.write('\x10print(process.memory().usage)\n');
      emulator.run(100_000);
      return Number(/\d+$/.exec(printed.at(-1)!));
    },
  };
}

describeOnRp2040('the shell on a UART at 9600 baud', () => {
  test('listing 500 timers holds no timer up for more than 50 ms', { timeout: 1_200_000 }, async ({ annotate }) => {
    const period = 53_000;
    const { emulator, type } = await startOnUart(`
      for (let index = 1; index < 500; index++) every(hours(1), () => {}, { name: 'timer' + index });
      every(${period}, () => LED1.toggle(), { name: 'probe' });`);
    emulator.run(200_000);
    type('stats reset\r');
    // The pin is timed from outside, against the earliest edge's place in the period.
    const offsets: number[] = [];
    emulator.onPinChange(() => offsets.push(emulator.now - offsets.length * period));
    expect(type('list\r').match(/ running /g)).toHaveLength(500);
    const jitter = Math.max(...offsets) - Math.min(...offsets);
    const stats = JSON.parse(type('stats probe --json\r').split('\r\n')[1]) as Row;
    await annotate(
      `${offsets.length} expiries; worst lateness ${stats.late_worst_us} µs, jitter on the pin ${Math.round(jitter)} µs`,
    );
    expect(offsets.length).toBeGreaterThan(500);
    expect(stats.late_worst_us).toBeLessThan(50_000);
    expect(jitter).toBeLessThan(50_000);
  });

  test('noise and a flood are refused in bounded memory, and the next line works', async () => {
    const { emulator, type, memory } = await startOnUart(`every(hours(1), () => {}, { name: 'blink' });`);
    type('uptime\r');
    const before = memory();
    const noise = Buffer.from(fc.sample(fc.nat(255), { seed: SEED, numRuns: 1500 })).toString('latin1');
    // Without the bytes that end a line or clear it.
    const unbroken = [...noise].filter((byte) => !'\r\n\x03\x15'.includes(byte)).join('');
    let most = 0;
    for (const input of [unbroken, 'x'.repeat(2500)]) {
      emulator.serial1.write(input);
      for (let count = 0; count < input.length / 100; count++) most = Math.max(most, memory());
      expect(type('\r')).toMatch(/error: the line (has noise|is over 256 bytes)/);
      expect(type(toBytes('Start  blink 1h 250 µs\x1b[D\x7f\x7f\x7fs\r\n'))).toMatch(
        /blink +native +running +\S+ +4m10s\r\n/,
      );
    }
    expect(most - before).toBeLessThan(200);
    expect(memory() - before).toBeLessThan(20);
  });

  test.for([
    ['tickless', 3e6, ''],
    // This source interrupts the console too. The limit is how long `tickwork console` waits.
    ['native timer', 10e6, `import { nativeTimerSource } from 'tickwork/hal'; boot(nativeTimerSource());`],
  ] as const)('answers under overload on the %s source', async ([, limit, source], { annotate }) => {
    const { emulator, type } = await startOnUart(`${source}
      every(ms(1), () => { for (const end = uptime() + ms(5); uptime() < end; ); }, { name: 'hog', first: ms(200) });`);
    emulator.run(1e6);
    const askedAt = emulator.now;
    expect(type('stop hog\r')).toMatch(/hog +native +stopped/);
    await annotate(`answered in ${Math.round((emulator.now - askedAt) / 1000)} ms`);
    expect(emulator.now - askedAt).toBeLessThan(limit);
    const stats = JSON.parse(type('stats hog --json\r').split('\r\n')[1]) as Row;
    expect(stats.late_worst_us).toBeGreaterThan(500_000);
  });
});
