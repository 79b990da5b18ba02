import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOn } from '../support/targets/index.ts';

/** Prints the worst lateness in µs. It begins once the firmware has settled its clock. */
const timed = (periodMs, calls, work = '') => `import { every, ms, seconds, uptime } from 'tickwork';
  let count = 0, worst = 0;
  const first = uptime() + 4e6;
  every(ms(${periodMs}), () => {
    worst = Math.max(worst, uptime() - first - count * ${periodMs * 1000});
    ${work}
    if (++count === ${calls}) console.log('\\n' + worst + '\\n@done');
  }, { first: seconds(4) });`;

describeOn(['pico-off-usb'], 'a board that sleeps', (target) => {
  async function run(source, portable = false) {
    const board = await target.start(await buildText(source, target.boardId, portable));
    await board.run(3);
    const before = { ...board.slept, now: board.now };
    const end = await board.waitFor('@done', 300);
    const share = (kind) => (board.slept[kind] - before[kind]) / (board.now - before.now);
    return { worst: Number(board.lines[end - 1]), asleep: share('inAll'), deeply: share('deeply') };
  }

  test('sleeps through the alarms of built-in timers, which is the fault that Tickwork has to avoid', async () => {
    const { lines } = await target.run(`var count=0,worst=0,first;
      function call(){worst=Math.max(worst,getTime()-first-++count*0.097);if(count==60)print(worst+"\\n@done");}
      setTimeout(function(){first=getTime();setInterval(call,97);},4000);`);
    expect(Number(lines[0])).toBeGreaterThan(0.1);
  });

  test.for([
    { periodMs: 100, work: '', portable: false },
    { periodMs: 97, work: 'console.log(count);', portable: false },
    { periodMs: 1013, work: '', portable: false },
    { periodMs: 97, work: '', portable: true },
  ])(
    'is on time every $periodMs ms (work: $work, portable: $portable)',
    async ({ periodMs, work, portable }, { annotate }) => {
      const { worst, asleep } = await run(timed(periodMs, 60, work), portable);
      await annotate(`at most ${Math.round(worst)} µs late, and asleep ${(asleep * 100).toFixed(1)} % of the time`);
      expect(worst).toBeLessThan(portable ? 10_000 : 3000);
      expect(asleep).toBeGreaterThan(portable ? 0.8 : 0.9);
    },
  );

  test('spends long waits in deep sleep, and is still on time', async () => {
    const { worst, deeply } = await run(`${timed(5003, 30)} setDeepSleep(true);`);
    expect(worst).toBeLessThan(3000);
    expect(deeply).toBeGreaterThan(0.95);
  });
});
