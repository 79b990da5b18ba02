import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOn } from '../support/targets/index.ts';

const EXPIRIES = 10_000;
const SAMPLE = 500;
/** No period is a whole number of any chip's units. A board that sleeps costs nothing to emulate while it waits. */
const RATES = { rp2040: 601, 'pico-off-usb': 97, puck: 97 };

describeOn(['rp2040', 'pico-off-usb', 'puck'], 'a periodic timer', (target) => {
  test(
    `is never early, and does not creep, over ${EXPIRIES} expiries`,
    { timeout: 1_800_000 },
    async ({ annotate }) => {
      const rate = RATES[target.id];
      // By the board's own clock, once an Espruino Pico has settled it.
      const source = `import { every, hz } from 'tickwork';
      const lateness = [];
      let count = 0, least = 1, sum = 0, begun;
      function expire() {
        const late = getTime() - begun - ++count / ${rate};
        if (late < least) least = late;
        sum += late;
        if (count % ${SAMPLE}) return;
        lateness.push(sum / ${SAMPLE});
        sum = 0;
        if (count === ${EXPIRIES}) console.log(JSON.stringify([least, lateness]) + '\\n@done');
      }
      setTimeout(() => { begun = getTime(); every(hz(${rate}), expire); }, ${target.boardId === 'pico' ? 4000 : 100});`;
      const { lines } = await target.run(await buildText(source, target.boardId), {
        limitSeconds: EXPIRIES / rate + 10,
      });
      const [least, means] = JSON.parse(lines[0]);
      const micros = (seconds) => Math.round(seconds * 1e6);
      await annotate(
        `at least ${micros(least)} µs late; on average ${micros(means[1])} at first, ${micros(means.at(-1))} at last`,
      );
      expect(least).toBeGreaterThanOrEqual(0);
      // The first sample includes the start.
      expect(micros(Math.max(...means.slice(1)) - Math.min(...means.slice(1)))).toBeLessThan(50);
    },
  );
});
