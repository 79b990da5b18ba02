/** What ends JavaScript without a `catch`, leaks, and steps of the clock, on real Espruino and on both engines. */
import { expect, test } from 'vitest';
import { buildText } from '../support/build-text.ts';
import { describeOn, type Target } from '../support/targets/index.ts';

const IMPORTS = `import { after, cancel, every, hours, join, ms, seconds, shutdown, sleep, spawn, uptime, waitForEdge, withTimeout } from 'tickwork';`;
const ENGINES = [
  { engine: 'machine code', portable: false },
  { engine: 'TypeScript', portable: true },
];

function build(target: Target, source: string, portable = false) {
  return buildText(`${IMPORTS}\n${source}`, target.boardId, portable);
}

/** Runs a program that ends by printing one line of JSON. */
async function resultOf(target: Target, source: string, portable = false, limitSeconds = 30) {
  const finish = `function finish(result) { print('result ' + JSON.stringify(result) + '\\n@done'); }`;
  const { lines } = await target.run(await build(target, `${finish}\n${source}`, portable), { limitSeconds });
  return { ...JSON.parse(lines.findLast((line) => line.startsWith('result '))!.slice('result '.length)), lines };
}

const BREAKS = {
  'a full RAM': `function breakOff() { const rows = []; for (;;) rows.push('' + rows.length + 'x'.repeat(300)); }`,
  'a full stack': `function breakOff() { return breakOff() + 1; }`,
};

const BYSTANDERS = `
  let calls = 0, rounds = 0, once = 0, cleanedUp = false, own = 0;
  const heard = [];
  process.on('uncaughtException', (error) => heard.push('' + error));
  spawn(async () => { for (;;) { await sleep(ms(100)); rounds++; } });
  after(ms(1500), () => void once++);
  after(ms(3900), () => void (rounds = 0));
  every(ms(100), () => ++calls === 45 && finish({ late: Math.floor((uptime() - begun) / 1e5) - calls, once, own, cleanedUp, isTaskAlive: rounds > 1, heard: heard.join() }));
  const begun = uptime() - ms(40);`;

describeOn(['pico-off-usb'], 'execution that is broken off', (target) => {
  const cases = ENGINES.flatMap((engine) => Object.keys(BREAKS).map((cause) => ({ ...engine, cause })));

  test.for(cases)('by $cause in a callback stops no timer, on $engine', async ({ cause, portable }) => {
    const source = `${BREAKS[cause]} ${BYSTANDERS} every(ms(700), () => ++own === 1 && breakOff());`;
    const result = await resultOf(target, source, portable);
    expect(result).toMatchObject({ late: 0, once: 1, own: 6, isTaskAlive: true });
    expect(result.heard).toMatch('broken off');
  });

  test.for(cases)('by $cause in a task ends only that task, on $engine', async ({ cause, portable }) => {
    const source = `${BREAKS[cause]} ${BYSTANDERS}
      spawn(async () => { try { await sleep(ms(250)); breakOff(); } finally { cleanedUp = true; } });`;
    const result = await resultOf(target, source, portable);
    expect(result).toMatchObject({ late: 0, once: 1, cleanedUp: true, isTaskAlive: true });
    expect(result.heard).toMatch('broken off');
  });

  test.for(ENGINES)(
    'is thrown once, wherever in a task it comes, and ends that task, on $engine',
    async ({ portable }) => {
      const source = `${BREAKS['a full RAM']}
      const log = [];
      process.on('uncaughtException', (error) => /broken off/.test(error.message) && log.push('reported'));
      const inner = async () => { try { await sleep(ms(5)); breakOff(); } finally { log.push('inner'); } };
      const bodies = {
        plain: () => breakOff(),
        first: async () => { try { breakOff(); } finally { await sleep(ms(5)); log.push('finally'); } },
        nested: async () => { try { await inner(); } finally { log.push('outer'); } },
        caught: async () => { try { await withTimeout(seconds(9), inner); } catch { log.push('caught'); } },
      };
      spawn(async () => {
        const logs = {};
        for (const name of Object.keys(bodies)) {
          await join(spawn(bodies[name]));
          await sleep(ms(100));
          logs[name] = log.splice(0).join();
        }
        finish(logs);
      });`;
      expect(await resultOf(target, source, portable)).toMatchObject({
        plain: 'reported',
        first: 'finally,reported',
        nested: 'inner,outer,reported',
        caught: 'inner,caught',
      });
    },
  );

  test.for(ENGINES)('by Ctrl-C stops no timer, on $engine', async ({ portable }) => {
    const source = `let calls = 0; every(ms(100), () => void calls++); global.calls = () => calls;
      after(ms(200), () => { print('stuck'); for (;;); }, { name: 'loop' });`;
    const board = await target.start(await build(target, source, portable));
    await board.waitFor('stuck');
    // The first Ctrl-C enters the debugger, and the second breaks execution off.
    board.write('\x03');
    await board.run(0.7);
    board.write('\x03');
    await board.waitFor(/broken off.* in loop/, 5);
    const before = await board.ask('calls()');
    await board.run(2);
    expect((await board.ask('calls()')) - before).toBeGreaterThanOrEqual(19);
  });

  // Espruino can crash as its very last block goes, so the hoard of pairs leaves an odd and an even number.
  test.for([1, 2])('by a RAM that stays full for a second ends once it is freed (%i)', async (padding) => {
    const source = `let calls = 0, rounds = 0, hoard;
      global.padding = 'x'.repeat(${padding} * 9);
      global.ballast = new Uint8Array(30000);
      every(ms(100), () => void calls++);
      spawn(async () => { for (;;) { await sleep(ms(100)); rounds++; } });
      after(ms(450), () => { hoard = []; for (;;) hoard.push([]); });
      setTimeout(() => (hoard = undefined), 1800);
      global.counts = () => [calls, rounds];`;
    const board = await target.start(await build(target, source));
    await board.run(3);
    expect(board.lines.join()).toContain('OUT OF MEMORY');
    const before = await board.ask('counts()');
    await board.run(1);
    const after = await board.ask('counts()');
    expect(Math.min(after[0] - before[0], after[1] - before[1])).toBeGreaterThanOrEqual(9);
  });
});

describeOn(['puck'], 'an exception', (target) => {
  test.for(ENGINES)(
    "in a timer or a task reaches the application's listeners once, on $engine",
    async ({ portable }) => {
      const source = `const heard = [];
      process.on('uncaughtException', (error) => heard.push(error && error.message));
      const fail = (message) => () => { throw new Error(message); };
      setTimeout(fail('built-in'), 100);
      // The first resolves a promise, whose reaction must not be given the exception of the second.
      new Promise((resolve) => after(ms(300), resolve, { slack: ms(50) })).then(() => 1).catch(() => heard.push('stolen'));
      after(ms(300), fail('timer'), { slack: ms(50) });
      after(ms(300), fail('next timer'), { slack: ms(50) });
      after(ms(500), () => spawn(async () => fail('task')()));
      after(ms(900), () => finish({ heard }));`;
      expect((await resultOf(target, source, portable)).heard).toEqual(['built-in', 'timer', 'next timer', 'task']);
    },
  );

  test('with no listener is printed with its name, and later ones of Espruino still are', async () => {
    const source = `after(ms(100), () => { throw new Error('ours'); }, { name: 'pump' });
      setTimeout(() => { throw new Error('theirs'); }, 400);
      after(ms(700), () => finish({}));`;
    const { lines } = await resultOf(target, source);
    expect(lines.filter((line) => /Uncaught/.test(line))).toEqual([
      'Uncaught Error: ours in pump',
      'Uncaught Error: theirs',
    ]);
  });
});

describeOn(['pico-off-usb'], 'RAM', (target) => {
  test.for(ENGINES)('that is only garbage is no reason to refuse a timer, on $engine', async ({ portable }) => {
    const source = `while (process.memory(false).free > 250) { const cycle = { text: 'x'.repeat(200) }; cycle.self = cycle; }
      let started = 0;
      for (; started < 20; started++) after(hours(1), print);
      finish({ started });`;
    expect((await resultOf(target, source, portable)).started).toBe(20);
  });

  test.for(ENGINES)('comes back from a wait that times out, on $engine', async ({ portable }) => {
    const source = `const stop = new Promise((resolve) => (global.stop = resolve)), ignore = () => 0;
      const waits = {
        promise: () => withTimeout(ms(2), stop).catch(ignore),
        task: () => withTimeout(ms(20), () => sleep(hours(1))).catch(ignore),
        edge: () => waitForEdge(B3, { timeout: ms(2) }),
      };
      spawn(async () => {
        const lost = {};
        for (const name of Object.keys(waits)) {
          const used = [0, 0];
          for (let turn = 0; turn < 10; turn++) {
            await waits[name]();
            await sleep(ms(50));
            used[turn < 3 ? 0 : 1] = process.memory().usage;
          }
          lost[name] = Math.max(0, Math.floor((used[1] - used[0]) / 7));
        }
        finish({ lost });
      });`;
    expect((await resultOf(target, source, portable)).lost).toEqual({ promise: 0, task: 0, edge: 0 });
  });

  async function boardWithApp(source: string, portable: boolean) {
    const board = await target.start();
    const code = await build(target, source, portable);
    for (let at = 0; at < code.length; at += 1000) {
      await board.ask(
        `require("Storage").write("app",${JSON.stringify(code.slice(at, at + 1000))},${at},${code.length})`,
      );
    }
    const load = async () => {
      await board.ask('eval(require("Storage").read("app"))');
      await board.run(0.5);
    };
    return { board, load, used: () => board.ask('process.memory().usage') };
  }

  test.for(ENGINES)(
    'holds no pile of kernels when a program is loaded again and again, on $engine',
    async ({ portable }) => {
      const { board, load, used } = await boardWithApp(
        `const timer = every(ms(100), () => 1); global.leave = () => { cancel(timer); delete global.leave; };`,
        portable,
      );
      const usage = [];
      for (let visit = 0; visit < 4; visit++) {
        await load();
        await board.ask('leave()');
        usage.push(await used());
      }
      expect(usage[3] - usage[1]).toBeLessThan(10);
    },
  );

  test.for(ENGINES)(
    'serves two programs side by side, and comes back on shutdown, on $engine',
    async ({ portable }) => {
      const { board, load, used } = await boardWithApp(
        `const own = { calls: 0, start: () => void every(ms(100), () => own.calls++), shutdown }; apps.push(own);`,
        portable,
      );
      await board.ask('apps=[]');
      const round = async () => {
        await load();
        await load();
        await board.ask('apps.forEach(app=>app.start())');
        await board.ask('(clearTimeout(),setTime(1e9),apps.forEach(app=>app.calls=0))');
        await board.run(1);
        for (const calls of await board.ask('apps.map(app=>app.calls)')) expect(calls).toBeGreaterThanOrEqual(10);
        await board.ask('apps.splice(0).forEach(app=>app.shutdown())');
        expect(await board.ask('[setTime,clearTimeout,clearInterval,changeInterval].every(f=>/native/.test(f))')).toBe(
          true,
        );
        return used();
      };
      const before = await used();
      const first = await round();
      // Espruino itself keeps a few blocks for each built-in class and pin that has been used once.
      expect(first - before).toBeLessThan(100);
      expect(await round()).toBe(first);
    },
  );
});

describeOn(['puck'], 'the clock', (target) => {
  test.for(ENGINES.flatMap((engine) => [1.9e9, 1e6].map((time) => ({ ...engine, time }))))(
    'makes no backlog when the firmware steps it to $time, on $engine',
    async ({ time, portable }) => {
      // Deleting the wrapper reaches the call that the firmware would make.
      const source = `setTime(1.8e9);
        let calls = 0;
        every(seconds(1), () => calls++);
        setTimeout(() => { delete global.setTime; setTime(${time}); }, 100);
        setTimeout(() => finish({ calls, seconds: Math.floor(uptime() / 1e6) }), 2600);`;
      expect(await resultOf(target, source, portable)).toMatchObject({ calls: 2, seconds: 2 });
    },
  );

  test.for(ENGINES)(
    'keeps its alarm from a stale id, and takes a handle in clearInterval, on $engine',
    async ({ portable }) => {
      const source = `let calls = 0, refused = 0, cleared = 0;
      every(ms(100), () => calls++);
      clearInterval(every(ms(100), () => cleared++));
      for (let id = 1; id < 5; id++) { try { changeInterval(id, 60000); } catch (error) { refused++; } clearTimeout(id); }
      after(ms(1000), () => finish({ isRunning: calls >= 10, refused, cleared }));`;
      expect(await resultOf(target, source, portable)).toMatchObject({ isRunning: true, refused: 4, cleared: 0 });
    },
  );
});

describeOn(['rp2040'], 'the clock', (target) => {
  test('loses less than 50 µs when it is set', async () => {
    const source = `const gap = () => peek32(0x40054028) - uptime();
      const before = gap();
      for (let step = 0; step < 20; step++) setTime(1.8e9 + step * 100.3);
      finish({ lost: (gap() - before) / 20 });`;
    expect(Math.abs((await resultOf(target, source)).lost)).toBeLessThan(50);
  });
});
