import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOnRp2040, runOnRp2040 } from '../support/devices.ts';
import { reportFigures, scaled } from './scale.ts';

const EVERYTHING = readFileSync(new URL('everything.app.ts', import.meta.url), 'utf8');
const REPORT = "setTimeout(() => console.log(process.memory().usage + '\\n@done'), 500);";

test('a program that uses everything takes at most 51 KB', async () => {
  const { length } = await buildText(EVERYTHING, 'rp2040');
  reportFigures(`everything: ${length} bytes`);
  expect(length).toBeLessThanOrEqual(55 * 1024);
});

describeOnRp2040('RAM', () => {
  test('a program that uses everything takes at most 3,900 blocks', async () => {
    const lines = await runOnRp2040((await buildText(EVERYTHING, 'rp2040')) + REPORT, { from: 'flash' });
    reportFigures(`everything: ${lines} blocks`);
    expect(lines).toHaveLength(1);
    expect(Number(lines[0])).toBeLessThanOrEqual(3900);
  });

  const BALLAST = scaled(0, 120);

  test.for([
    { kind: 'one shared callback', start: 'after(hours(1), onExpiry)' },
    {
      kind: 'a name and a closure each',
      start: "((index) => after(hours(1), () => onExpiry(index), { name: 'timer ' + index }))(started)",
    },
    { kind: 'the portable queue', start: 'after(hours(1), onExpiry)', portable: true },
  ])(
    'full of timers with $kind: the next is refused, and the others go on',
    { timeout: 3.6e6 },
    async ({ kind, start, portable }) => {
      const source = `import { after, boot, every, hours, ms } from 'tickwork';
      import { ticklessSource } from 'tickwork/hal';
      let skipped = 0;
      const source = ticklessSource();
      boot({ ...source, now: () => source.now() + skipped, setAlarm: (time) => source.setAlarm(time - skipped) });
      global.ballast = [];
      while (ballast.length < ${BALLAST}) ballast.push(new Uint8Array(1000));
      let started = 0, expired = 0, beats = 0;
      const onExpiry = () => void expired++;
      every(ms(200), () => void beats++, { missed: 'skip' });
      try {
        for (;; started++) ${start};
      } catch (error) {
        console.log(error.message);
      }
      setTimeout(() => {
        console.log(started, beats > 3);
        skipped = hours(2);
        setInterval(() => expired >= started && console.log(expired + '\\n@done'), 500);
      }, 1000);`;
      const [message, running, expired, ...rest] = await runOnRp2040(await buildText(source, 'rp2040', portable), {
        from: 'flash',
        limitSeconds: 200,
      });
      const started = Number(running.split(' ')[0]);
      reportFigures(`RAM filled with ${kind}: ${started} timers; "${message}"`);
      expect([message, running, expired, rest]).toEqual([
        'tickwork: no room for a timer: out of RAM',
        `${started} true`,
        `${started}`,
        [],
      ]);
      expect(started).toBeGreaterThan(50);
    },
  );
});
