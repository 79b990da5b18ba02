import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Row } from '../../firmware/console/format.ts';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { startScript } from '../../tools/emulator/script.ts';
import { BAD_DATES, BAD_DURATIONS, DATES, DURATIONS } from '../firmware/console/cases.ts';
import { commandLine, durationLike, modelDuration, SEED } from '../firmware/console/generators.ts';
import { runCli } from '../support/cli.ts';
import { createEmulator, type Device, describeOnDevices, describeOnRp2040 } from '../support/devices.ts';
import { describeOn } from '../support/targets/index.ts';
import { tempFolder } from '../support/temp-folder.ts';

const CONSOLE = fileURLToPath(new URL('../../firmware/console/', import.meta.url));
const IMPORTS = `import { boot, every, hours, ms, uptime } from 'tickwork';\nimport { startConsole } from 'tickwork/console';\n`;

function writeApp(source: string): string {
  return join(tempFolder({ 'app.ts': source }), 'app.ts');
}

async function build(source: string, boardId = 'rp2040'): Promise<string> {
  return (await buildApp({ app: writeApp(source), board: findBoard(boardId) })).code;
}

/** An application that prints, as JSON, what `expression` gives for each `text`, or the message that it throws. */
function mapping(head: string, expression: string, texts: string[]): string {
  return `${head}
    atob("${Buffer.from(texts.join('\n')).toString('base64')}").split('\\n').forEach((text) => {
      try { console.log(JSON.stringify(${expression})); } catch (error) { console.log(JSON.stringify(error.message)); }
    });
    console.log('@done');`;
}

async function runMapping<Result>(device: Device, source: string): Promise<Result[]> {
  // The Linux interpreter is slow to run code from its Storage, which is a file.
  const from = device.boardId === 'linux' ? 'ram' : 'flash';
  const lines = await device.run(await build(source, device.boardId), { from });
  return lines.map((line) => JSON.parse(line.replace(/^>/, '')) as Result);
}

describeOnDevices('the console', (device) => {
  const samples = device.boardId === 'linux' ? 1000 : 100;

  test('reads the durations that people type, and agrees with the model on random ones', async () => {
    const random = fc.sample(durationLike, { seed: SEED, numRuns: samples });
    const texts = [...[...DURATIONS, ...BAD_DURATIONS].map(([text]) => text), ...random];
    // As text with all its digits: Espruino prints a number with fewer.
    const head = `import { parseDuration } from ${JSON.stringify(`${CONSOLE}duration.ts`)};
      const bytesOf = (value) => [].slice.call(new Uint8Array(new Float64Array([value]).buffer));`;
    const results = await runMapping<string | number[]>(device, mapping(head, 'bytesOf(parseDuration(text))', texts));
    const values = results.map((result) => (typeof result === 'string' ? result : Buffer.from(result).readDoubleLE()));
    expect(values.splice(0, DURATIONS.length)).toEqual(DURATIONS.map(([, value]) => value));
    expect(values.splice(0, BAD_DURATIONS.length)).toEqual(
      BAD_DURATIONS.map(([, cause]) => expect.stringMatching(cause)),
    );
    const wrong = random.filter((text, index) => {
      const [expected, value] = [modelDuration(text), values[index]];
      return expected === undefined
        ? typeof value !== 'string'
        : !(Math.abs(Number(value) - expected) <= 0.005 + expected * 1e-15);
    });
    expect([values.length, wrong]).toEqual([samples, []]);
  });

  test('reads dates', async () => {
    const head = `import { parseDate } from ${JSON.stringify(`${CONSOLE}date.ts`)};`;
    const texts = [...DATES, ...BAD_DATES].map(([text]) => text);
    expect(await runMapping(device, mapping(head, 'new Date(parseDate(text) / 1000).toISOString()', texts))).toEqual([
      ...DATES.map(([, iso]) => iso),
      ...BAD_DATES.map(([, cause]) => expect.stringMatching(cause)),
    ]);
  });

  test('takes and refuses the same random lines as it does on the host, in printable ASCII', async () => {
    // Espruino's strings have more escapes than JSON's, and a timer that a line retimes would expire by the real clock.
    const lines = fc.sample(
      commandLine.filter((line) => !/\\[^"]|^start (?!nobody)|trace/i.test(line)),
      { seed: SEED, numRuns: samples },
    );
    const head = `${IMPORTS}import { execute } from ${JSON.stringify(`${CONSOLE}execute.ts`)};
      startConsole();
      every(hours(1), () => {}, { name: 'blink' });
      every(hours(2), () => {}, { name: 'two words' });
      function lastRow(line) {
        const reply = execute('--json ' + line, global);
        let last;
        for (let text; (text = reply()) !== undefined; ) last = text || last;
        return last;
      }`;
    const source = mapping(head, 'lastRow(text)', lines);
    const onHost = (await runCli(['sim', writeApp(source), '--for', '0s'])).stdout.split('\n').slice(0, samples);
    const onBoard = await runMapping<string>(device, source);
    const outcome = (json: string, index: number): string[] => {
      const row = JSON.parse(json) as Row;
      return [lines[index], row.tw, String(row.message).replace(/^".*"/s, '')];
    };
    expect(onBoard.map(outcome)).toEqual(onHost.map((line) => JSON.parse(line) as string).map(outcome));
    expect(onBoard.join('')).toMatch(/^[ -~\n]+$/);
  });

  test('shows any name as printable ASCII, and takes it back in that form', async () => {
    const source = `${IMPORTS}
      ['a\\x1b[2J\\x07\\r\\n', '\\x7f\\x9b', 'température', 'plain_1.x'].forEach((name) => every(hours(1), () => {}, { name }));
      startConsole();
      tw('stop "temp\\\\u00C3\\\\u00A9rature"');
      tw('list');
      every(ms(50), () => uptime() > ms(2500) && console.log('@done'));`;
    const lines = await device.run(await build(source, device.boardId));
    expect(lines.slice(-5, -1).map((line) => line.split(/ +/)[1])).toEqual([
      '"a\\u001B[2J\\u0007\\r\\n"',
      '"\\u007F\\u009B"',
      '"temp\\u00C3\\u00A9rature"',
      'plain_1.x',
    ]);
    expect(lines.at(-3)).toContain('stopped');
  });

  test("the shell takes a terminal's UTF-8", async () => {
    const input = Buffer.from('\ufeffstart "caf温\x7fé" 1h 250µs\r\n').toString('base64');
    const source = `${IMPORTS}
      every(hours(1), () => {}, { name: 'café' });
      let sent = '';
      function write(text) {
        sent += text;
        if (sent.split('tw> ').length > 2) console.log(sent.split('\\r\\n').slice(-2)[0] + '\\n@done');
      }
      startConsole({ port: { on: (_, receive) => receive(atob('${input}')), write } });`;
    const lines = await device.run(await build(source, device.boardId));
    expect(lines.at(-1)).toMatch(/1 +"caf\\u00C3\\u00A9" native +running +\S+ +250us$/);
  });
});

describeOn(['pico-off-usb'], 'the console', (target) => {
  async function start(program: string) {
    const board = await target.start(await build(`${IMPORTS}${program}`, target.boardId));
    await board.run(1);
    const tw = async (line: string, seconds = 1.5): Promise<Row[]> => {
      const from = board.lines.length;
      board.write(`\x10tw(${JSON.stringify(`--json ${line}`)})\n`);
      await board.run(seconds);
      return board.lines
        .slice(from)
        .flatMap((text) => (text.includes('{"tw"') ? JSON.parse(text.slice(text.indexOf('{'))) : []));
    };
    return { board, tw };
  }

  test('reads and shows local time, and lists a schedule', async () => {
    const { tw } = await start(`import { schedule } from 'tickwork/schedule';
      E.setDST(60, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);
      schedule('30 6 * * mon-fri', () => {}, { name: 'pump' });
      startConsole();`);
    expect((await tw('date 2027-07-03 06:30'))[0]).toMatchObject({
      date: expect.stringMatching(/^2027-07-03T04:30:00/),
      local: '2027-07-03 06:30:00',
    });
    expect((await tw('list'))[0]).toMatchObject({ pattern: '30 6 * * mon-fri', next: '2027-07-05 06:30:00' });
  });

  test('counts the time that a task runs, in the statistics and in a trace', async () => {
    const { board, tw } = await start(`import { sleep, spawn } from 'tickwork';
      startConsole();
      spawn(async () => {
        for (let turn = 0; turn < 4; turn++) {
          await sleep(ms(600));
          for (const begun = getTime(); getTime() - begun < 0.1; );
        }
      }, { name: 'hog' });`);
    await tw('trace on');
    await board.run(1);
    const [stats] = await tw('stats hog');
    expect(stats).toMatchObject({ expiries: 5, run_total_us: expect.closeTo(420_000, -5) });
    expect((await tw('trace dump')).at(-2)).toMatchObject({
      name: 'hog',
      task: true,
      run_us: expect.closeTo(105_000, -4),
    });
  });

  test('is no longer healthy once a callback has been broken off', async () => {
    const { board, tw } = await start(`
      const recurse = () => 1 + recurse();
      every(ms(200), () => { if (global.deep) { global.deep = false; recurse(); } });
      startConsole();`);
    expect((await tw('source'))[0]).toMatchObject({ health: 'ok', breaks: 0 });
    board.write('\x10global.deep=true\n');
    await board.run(6);
    expect((await tw('source'))[0]).toMatchObject({ health: 'broken off', breaks: 1 });
  });

  test('ends a reply that is itself broken off with an error, and takes the next command', async () => {
    const { tw } = await start(`
      const recurse = () => 1 + recurse();
      Date.prototype.toISOString = recurse;
      startConsole();`);
    expect(await tw('date', 6)).toEqual([{ tw: 'error', message: expect.stringMatching(/broken off|recursion/) }]);
    expect(await tw('uptime')).toMatchObject([{ tw: 'uptime' }, { tw: 'ok' }]);
  });

  test('gives back its globals, its listener, its statistics and its trace at a shutdown', async () => {
    async function blocksLeft(timers: number, line: string): Promise<number> {
      const { board, tw } = await start(`import { shutdown } from 'tickwork';
        // Espruino makes a built-in class on its first use, and keeps it.
        global.made = new Float64Array(1);
        const listeners = (global.listeners = []);
        const port = { write() {}, on: (_, listener) => listeners.push(listener), removeListener: () => listeners.pop() };
        for (let index = 0; index < ${timers}; index++) every(ms(500), () => {}, { name: 'timer' + index });
        startConsole({ port });
        startConsole();
        global.shutdown = shutdown;`);
      expect(await tw(line)).toContainEqual({ tw: 'ok' });
      await board.ask('shutdown()', 2);
      expect(await board.ask('[typeof tw, listeners.length]', 2)).toEqual(['undefined', 0]);
      return board.ask('process.memory().usage', 2);
    }
    // The trace and the statistics of twenty timers take over 400 blocks.
    expect((await blocksLeft(20, 'trace on')) - (await blocksLeft(1, 'uptime'))).toBeLessThan(15);
  });
});

describeOnRp2040('the cost of the console', () => {
  const cyclesPerMicrosecond = 125;

  /** Bytes of script, blocks after boot, and µs of work for each expiry. */
  async function measure(start: string): Promise<number[]> {
    const emulator = createEmulator();
    const printed: string[] = [];
    const code = await build(`${IMPORTS}${start}
      every(ms(50), () => {}, { name: 'probe', first: ms(500) });
      setTimeout(() => console.log('blocks', process.memory().usage), 0);`);
    startScript(emulator, code, { from: 'flash', onLine: (line) => printed.push(line) });
    emulator.run(500_000);
    // The firmware sleeps only while USB is closed.
    emulator.usb.close();
    emulator.run(1e6);
    const before = emulator.busyCycles;
    emulator.run(1e6);
    const work = Math.round((emulator.busyCycles - before) / cyclesPerMicrosecond / 20);
    return [code.length, Number(/blocks (\d+)/.exec(printed.join())![1]), work];
  }

  test.for([
    ['on the REPL', 'startConsole();', 16_600, 560],
    ['on a port', 'startConsole({ port: Serial1 });', 16_600, 620],
  ] as const)('%s does not grow', async ([, start, mostBytes, mostBlocks], { annotate }) => {
    const without = await measure('');
    const [bytes, blocks, micros] = (await measure(start)).map((value, index) => value - without[index]);
    await annotate(`${bytes} bytes, ${blocks} blocks, ${micros} µs more than ${without[2]} µs for each expiry`);
    expect(bytes).toBeLessThan(mostBytes);
    expect(blocks).toBeLessThan(mostBlocks);
  });
});
