import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startScript } from '../../tools/emulator/script.ts';
import { changesBetween, findZone } from '../../tools/zone/offsets.ts';
import { zoneScript } from '../../tools/zone/zone.ts';
import { buildText } from '../support/build-text.ts';
import { createEmulator, describeOnLinux, describeOnRp2040, runOnLinux, runOnRp2040 } from '../support/devices.ts';
import { describeOn } from '../support/targets/index.ts';

const FOLDER = fileURLToPath(new URL('../../firmware/schedule/', import.meta.url));
const BERLIN = 'E.setDST(60, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);';

const build = (source: string) => buildText(source, 'rp2040');

describeOnRp2040('a schedule', () => {
  // The emulator counts cycles, so these times are the same on every run.
  test('finds its next run in a bounded time', async ({ annotate }) => {
    const cases = [
      ['* * * * * *', '2027-01-15T12:00:00Z', '2027-01-15T12:00:00', 100],
      ['30 6 * * mon-fri', '2027-01-15T12:00:00Z', '2027-01-18T05:30:00', 100],
      ['@monthly', '2027-01-02T12:00:00Z', '2027-01-31T23:00:00', 100],
      ['30 2 * * *', '2027-03-27T12:00:00Z', '2027-03-28T01:00:00', 100],
      ['30 2 * * *', '2027-10-31T00:30:01Z', '2027-11-01T01:30:00', 100],
      ['0 0 29 2 *', '2028-03-01T12:00:00Z', '2032-02-28T23:00:00', 250],
      ['0 0 29 2 *', '2096-03-01T12:00:00Z', '2104-02-28T23:00:00', 250],
    ] as const;
    const code = await build(`
      import { nextRun } from ${JSON.stringify(`${FOLDER}local-time.ts`)};
      import { parsePattern } from ${JSON.stringify(`${FOLDER}pattern.ts`)};
      ${BERLIN}
      ${JSON.stringify(cases)}.forEach(([text, from]) => {
        const begun = getTime();
        const pattern = parsePattern(text);
        const parsed = getTime();
        const run = nextRun(pattern, Date.parse(from) / 1000);
        console.log(JSON.stringify([getTime() - parsed, parsed - begun, new Date(run * 1000).toISOString()]));
      });
      console.log('@done');`);
    const results = (await runOnRp2040(code, { from: 'flash' })).map((line) => JSON.parse(line));
    expect(results.map(([, , run]) => run)).toEqual(cases.map(([, , run]) => `${run}.000Z`));
    for (const [index, [text, from, , limit]] of cases.entries()) {
      const [search, parse] = results[index].map((seconds) => Math.round(seconds * 1000));
      await annotate(`"${text}" from ${from}: read in ${parse} ms, found in ${search} ms`);
      expect(search).toBeLessThan(limit);
    }
  });

  test('keeps its last run in flash across power cuts', async () => {
    const code = await build(`
      import { after, hours, ms } from 'tickwork';
      import { schedule } from 'tickwork/schedule';
      const times = ['2027-01-01T05:29:59.9Z', '2027-01-01T05:40:00Z', '2027-01-02T07:00:00Z', '2027-01-03T08:00:00Z'];
      const boots = Number(require('Storage').read('boots') || 0);
      require('Storage').write('boots', String(boots + 1));
      ${BERLIN}
      schedule('30 6 * * *', (due) => console.log(boots, due.toISOString()), { name: 'pump', persist: true, catchUp: hours(2) });
      // By then USB is up, and nothing that is printed is lost.
      after(ms(400), () => setTime(Date.parse(times[boots]) / 1000));
      after(ms(800), () => console.log(boots < 3 ? 'cut' : '@done'));`);
    const emulator = createEmulator();
    const lines: string[] = [];
    startScript(emulator, code, { from: 'flash', onLine: (line) => lines.push(line) });
    for (let cuts = 1; cuts <= 3; cuts++) {
      expect(emulator.runUntil(() => lines.filter((line) => line.endsWith('cut')).length === cuts, 10e6)).toBe(true);
      emulator.powerCycle();
    }
    emulator.run(1.5e6);
    expect(lines.flatMap((line) => line.match(/\d 2027\S+/) ?? [])).toEqual([
      '0 2027-01-01T05:30:00.000Z',
      '2 2027-01-02T05:30:00.000Z',
    ]);
  });
});

describeOn(['pico-off-usb'], 'a schedule', (target) => {
  test('makes each run once when its own write compacts Storage, and so moves the program', async () => {
    const board = await target.start();
    await board.ask('require("Storage").write("first", "x", 0, 1000)');
    await board.load(
      await buildText(
        `import { schedule } from 'tickwork/schedule';
        schedule('*/4 * * * * *', (due) => console.log('run', due.getSeconds()), { name: 'pump', persist: true });`,
        target.boardId,
      ),
    );
    await board.run(1);
    await board.ask(
      '(S = require("Storage"), S.write("rest", "x", 0, S.getFree(true) - 64), S.erase("rest"), S.erase("first"))',
    );
    const address = () => board.ask('E.getAddressOf(S.read(".bootcde"), true)');
    const before = await address();
    await board.ask('setTime(1798785000.5)');
    await board.run(11);
    expect(await address()).toBeLessThan(before);
    expect(board.lines.flatMap((line) => line.match(/run \d+$/) ?? [])).toEqual(['run 0', 'run 4', 'run 8']);
  });
});

describeOnLinux('tickwork zone', () => {
  test("gives Espruino the offsets that Node has, on both sides of ten years' changes", async () => {
    const today = new Date('2027-01-01');
    const from = today.getTime() / 60_000;
    const names =
      'Europe/Dublin America/St_Johns America/Nuuk America/Santiago Africa/Cairo Asia/Jerusalem Pacific/Chatham Asia/Kathmandu';
    const zones = names.split(' ').map(findZone);
    const timesOf = (zone) => [
      from,
      ...changesBetween(zone, from, from + 3653 * 1440).flatMap(({ time }) => [time - 1, time]),
    ];
    const script = zones.map(
      (zone) => `${zoneScript(zone.name, today)}
        print(${JSON.stringify(timesOf(zone))}.map((time) => -new Date(time * 60000).getTimezoneOffset()).join());`,
    );
    const lines = await runOnLinux(`${script.join('\n')}print("@done");`);
    expect(lines).toEqual(zones.map((zone) => timesOf(zone).map(zone.offsetAt).join()));
  });
});
