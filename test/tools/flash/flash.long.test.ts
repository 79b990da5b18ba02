import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { crc32 } from '../../../tools/flash/checksum.ts';
import { flash, type FlashOptions } from '../../../tools/flash/flash.ts';
import { type Console } from '../../../tools/link/console-server.ts';
import { openLink } from '../../../tools/link/link.ts';
import { Repl } from '../../../tools/link/repl.ts';
import type { MockBoard, MockBoardOptions } from '../../support/mock-board.ts';
import { NEW, OLD, setUp } from './bench.ts';

/** Sizes of Storage: too small for two copies of the new program, and for one beside the old program. */
const NO_ROOM_TO_STAGE = 3000;
const NO_ROOM_FOR_BOTH = 2270;

/** Calls `interfere` with the input that holds the upload's first run of spaces, in base64. */
function duringUpload(mock: MockBoard, interfere: (text: string) => string): void {
  mock.tamper = (text): string => {
    if (!text.includes('ICAg')) return text;
    mock.tamper = (later): string => later;
    return interfere(text);
  };
}

function requires(name: string) {
  return { name, place: { file: 'app.ts', line: 2, column: 13 } };
}

/** Takes any amount at once, as a network bridge does, and passes it on at the pace of a serial port. */
function slowBridge(mock: MockBoard, onBacklog: (bytes: number) => void): Console {
  let backlog = '';
  const drain = (): void => {
    mock.write(backlog.slice(0, 96));
    if ((backlog = backlog.slice(96)) !== '') setTimeout(drain, 10);
  };
  return {
    onData: (listener) => mock.onData(listener),
    write(text): void {
      if (backlog === '') setTimeout(drain, 10);
      onBacklog((backlog += text).length);
    },
  };
}

function backedUp(backupsFolder: string, name: string): string {
  return readFileSync(join(backupsFolder, readdirSync(backupsFolder)[0], name), 'latin1');
}

test('the checksum is the standard CRC-32', () => {
  expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926);
});

describe.concurrent('an upload', () => {
  test('replaces every boot file, keeps their bytes, and restore.js brings them back', async (context) => {
    const files = { '.bootcde': OLD, '.bootrst': 'var always;', '.varimg': '\x01\x02'.repeat(900), log: 'data' };
    const { mock, send } = await setUp(context, { files });
    const { backup = '' } = await send();
    expect([mock.global('fresh'), [...mock.files.keys()].sort()]).toEqual([true, ['.bootcde', 'log']]);
    expect(readFileSync(join(backup, 'bootcde'), 'latin1')).toBe(OLD);
    mock.write(readFileSync(join(backup, 'restore.js'), 'latin1'));
    expect(Object.fromEntries(mock.files)).toEqual(files);
  });

  test('carries any text unchanged, and fetches no module for it', async (context) => {
    const { mock, send, backupsFolder } = await setUp(context, { files: {} });
    const code =
      'var text = "\\x03 \\"}) reset();"; function f() { "compiled"; return require("NotBuiltIn") + /[(]/; }';
    await send({ code });
    expect(mock.files.get('.bootcde')?.startsWith(code)).toBe(true);
    expect(existsSync(backupsFolder)).toBe(false);
  });

  test('goes in place when Storage has no room for a second copy', async (context) => {
    const { mock, send, backupsFolder } = await setUp(context, { storageBytes: NO_ROOM_TO_STAGE });
    await send();
    expect([mock.global('fresh'), backedUp(backupsFolder, 'bootcde')]).toEqual([true, OLD]);
  });

  test('leaves the boot code of a Bangle.js alone, and lists the application in its launcher', async (context) => {
    const files = { '.bootcde': 'var clock;', 'tickwork.app.js': OLD };
    const { mock, send, backupsFolder } = await setUp(context, { firmwareId: 'BANGLEJS2', files });
    await send({ board: findBoard('bangle2') });
    expect([mock.global('fresh'), mock.files.get('.bootcde')]).toEqual([true, 'var clock;']);
    expect(JSON.parse(mock.files.get('tickwork.info') ?? '')).toMatchObject({ src: 'tickwork.app.js' });
    expect(backedUp(backupsFolder, 'tickwork.app.js')).toBe(OLD);
  });

  test('to RAM leaves Storage alone, and its output can be read', async (context) => {
    const { mock, repl, send } = await setUp(context);
    const lines: string[] = [];
    repl.onOutput((line) => lines.push(line));
    await send({ code: 'print("hello")', ram: true });
    expect(lines).toContain('hello');
    expect(Object.fromEntries(mock.files)).toEqual({ '.bootcde': OLD });
  });

  test('to RAM evaluates the parts of a build, and calls onInit', async (context) => {
    const { mock, send } = await setUp(context);
    const parts = ['(function(n){global.onInit=function(){global.answer=n}})', '(function(){return [42]})'];
    await send({ code: 'throw "the parts were not used"', parts, ram: true });
    expect([mock.global('answer'), mock.global('__tickworkUpload')]).toEqual([42, undefined]);
  });

  test('never gets more than a line ahead of a slow bridge', async (context) => {
    let longestBacklog = 0;
    const cable = (mock: MockBoard) => slowBridge(mock, (bytes) => (longestBacklog = Math.max(longestBacklog, bytes)));
    const { mock, send } = await setUp(context, { cable });
    await send({ code: NEW.padEnd(8000) });
    expect(mock.global('fresh')).toBe(true);
    expect(longestBacklog).toBeLessThan(1300);
  });

  test('takes a module from the firmware or from Storage, and puts the program in front of data', async (context) => {
    const files = { '.bootcde': OLD, state: '{"on":true}', BME280: 'exports.a=1', '.boot0': ';', 'a "b"\x03': 'c' };
    const { mock, send } = await setUp(context, { files });
    await send({ boardModules: [requires('Storage'), requires('BME280')] });
    expect([...mock.files.keys()]).toEqual(['BME280', '.boot0', '.bootcde', 'state', 'a "b"\x03']);
    expect(Object.fromEntries(mock.files)).toEqual({ ...files, '.bootcde': expect.stringContaining('fresh') });
  });

  test('warns of a file that there is no room to move, and keeps it', async (context) => {
    const log = 'x'.repeat(30_000);
    const { mock, send, notes } = await setUp(context, { files: { log } });
    await send();
    expect([[...mock.files.keys()], mock.files.get('log')]).toEqual([['log', '.bootcde'], log]);
    expect(notes).toContainEqual(expect.stringMatching(/^warning: .*"log".* in front of the program/));
  });

  test('with force saves a program that throws and lacks a module, and says so', async (context) => {
    const { mock, send } = await setUp(context);
    const { doubt } = await send({
      code: 'throw new Error("no sensor")',
      boardModules: [requires('BME280')],
      force: true,
    });
    expect([doubt, mock.files.get('.bootcde')]).toEqual([
      expect.stringMatching(/Error: no sensor/),
      expect.stringMatching(/^throw/),
    ]);
  });

  test('sets a clock that was never set, and no other', async (context) => {
    const [unset, set] = [await setUp(context), await setUp(context, { clockSeconds: 1.7e9 })];
    await Promise.all([unset.send(), set.send()]);
    expect(unset.mock.clockSeconds).toBeGreaterThan(1.7e9);
    expect(set.mock.clockSeconds).toBe(1.7e9);
  });
});

describe.concurrent('a refusal changes nothing', () => {
  const refusals: [string, MockBoardOptions, Partial<FlashOptions>, RegExp][] = [
    [
      'the other Pico',
      { firmwareId: 'ESPR_RP2040_PICO' },
      {},
      /means Espruino Pico.*is Raspberry Pi Pico.*--board rp2040/,
    ],
    ['an unknown board', { firmwareId: 'MICROBIT1' }, {}, /"MICROBIT1", which has no profile/],
    ['old firmware', { version: '2v24.301' }, {}, /firmware 2v24.301. Update it to 2v25/],
    ['firmware that is old only as a number', { version: '2v9' }, {}, /firmware 2v9. Update it/],
    ['firmware of no version', { version: 'custom' }, {}, /firmware custom/],
    ['a program larger than Storage', {}, { code: ' '.repeat(50_000) }, /does not fit.*Espruino Pico has 49152/],
    ['Storage that other files fill', { files: { '.bootcde': OLD, log: 'x'.repeat(48_000) } }, {}, /other files leave/],
    [
      'a module that is nowhere',
      {},
      { boardModules: [requires('Flash'), requires('BME280')] },
      /^app\.ts:2:13: .*"BME280" is not in/,
    ],
    ['a module that is nowhere, for RAM', {}, { boardModules: [requires('BME280')], ram: true }, /tickwork add BME280/],
    ['a program larger than RAM', { blocks: 100 }, { ram: true }, /does not fit in RAM/],
  ];

  test.for(refusals)('%s', async ([, boardOptions, flashOptions, message], context) => {
    const { mock, send } = await setUp(context, boardOptions);
    const before = new Map(mock.files);
    mock.write('var running = true\n');
    await expect(send(flashOptions)).rejects.toThrow(message);
    expect([mock.files, mock.global('running')]).toEqual([before, true]);
  });

  test('a backup that cannot be written', async (context) => {
    const { mock, send, folder } = await setUp(context);
    writeFileSync(join(folder, 'file'), '');
    const backupsFolder = join(folder, 'file', 'backups');
    await expect(send({ backupsFolder })).rejects.toThrow(/Cannot keep a copy of the old program/);
    expect(mock.files.get('.bootcde')).toBe(OLD);
  });
});

describe.concurrent('a failure', () => {
  test('of a board to answer names the port', async (context) => {
    const { mock, server, send } = await setUp(context, { patience: { greetingMs: 20, answerMs: 20 } });
    mock.tamper = (): string => '';
    await expect(send()).rejects.toThrow(`No answer from ${server.address}`);
  });

  test('of the link in mid-upload leaves the saved program, and the next try works', async (context) => {
    const { mock, server, send, backupsFolder } = await setUp(context);
    duringUpload(mock, (text) => (server.disconnect(), text));
    await expect(send()).rejects.toThrow(/was cut\. The saved program is untouched/);
    expect(mock.files.get('.bootcde')).toBe(OLD);
    await flash(new Repl(await openLink(server.address)), { code: NEW, board: findBoard('pico'), backupsFolder });
    expect([mock.global('fresh'), [...mock.files.keys()]]).toEqual([true, ['.bootcde']]);
  });

  test('of the link during an upload in place says where the old program is', async (context) => {
    const { mock, server, send, backupsFolder } = await setUp(context, { storageBytes: NO_ROOM_FOR_BOTH });
    duringUpload(mock, (text) => (server.disconnect(), text));
    await expect(send()).rejects.toThrow(`was cut. The old program is in ${backupsFolder}`);
    expect(backedUp(backupsFolder, 'bootcde')).toBe(OLD);
  });

  test.for([false, true])('of one character is caught by the checksum (RAM: %s)', async (ram, context) => {
    const { mock, send } = await setUp(context);
    duringUpload(mock, (text) => text.replace('ICAg', 'ICAh'));
    await expect(send({ ram })).rejects.toThrow(/checksum does not match/);
    expect([mock.global('fresh'), Object.fromEntries(mock.files)]).toEqual([undefined, { '.bootcde': OLD }]);
  });

  const BROKEN = 'throw new Error("no sensor");';
  const brokenPrograms: [string, string, number?][] = [
    ['at its top level', BROKEN],
    ['in onInit', `function onInit() { ${BROKEN} }`],
    ['only once it is saved', `if (require("Storage").read("tickwork.new") === undefined) ${BROKEN}`],
    ['with no room beside the old one', BROKEN.padEnd(NEW.length), NO_ROOM_FOR_BOTH],
  ];

  test.for(brokenPrograms)(
    'of the program %s leaves the old one saved and running',
    async ([, code, storageBytes], context) => {
      const { mock, send } = await setUp(context, { storageBytes });
      await expect(send({ code })).rejects.toThrow(
        /Uncaught Error: no sensor\. It was not saved, and the old program is running/,
      );
      expect([Object.fromEntries(mock.files), mock.global('old')]).toEqual([{ '.bootcde': OLD }, expect.any(String)]);
    },
  );

  test.for([false, true])('to keep the board up is not blamed on what follows (RAM: %s)', async (ram, context) => {
    const old = `function onInit() { print("old hook"); } ${BROKEN}`;
    const { mock, repl, send } = await setUp(context, { files: { '.bootcde': old } });
    const lines: string[] = [];
    repl.onOutput((line) => lines.push(line));
    await expect(send({ code: 'load()', ram })).rejects.toThrow(/^The program made the board restart\. .*--force/);
    expect(lines).toContain('Uncaught Error: no sensor');
    expect(lines).not.toContain('old hook');
    expect(mock.files.get('.bootcde')).toBe(old);
  });

  test('of a program in RAM gives the board back to the saved one', async (context) => {
    const { mock, send } = await setUp(context);
    await expect(send({ code: BROKEN, ram: true })).rejects.toThrow(/Uncaught Error: no sensor/);
    expect(mock.global('old')).toBeDefined();
  });

  test.for([false, true])("of memory during the upload shows the board's own words (RAM: %s)", async (ram, context) => {
    const { mock, send } = await setUp(context);
    duringUpload(mock, (text) => (mock.print('OUT OF MEMORY'), text.replace('ICAg', '')));
    await expect(send({ ram })).rejects.toThrow('The upload failed, and the board reported: OUT OF MEMORY');
  });

  test('of the board to run the program is not taken for success', async (context) => {
    const { mock, send } = await setUp(context);
    mock.tamper = (text): string => text.replace('load()', 'reset()');
    await expect(send()).rejects.toThrow(/did not confirm/);
  });
});
