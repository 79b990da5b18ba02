import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, type TestContext } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { crc32 } from '../../../tools/flash/checksum.ts';
import { flash, type FlashOptions, type FlashResult } from '../../../tools/flash/flash.ts';
import { type ConsoleServer, serveConsole } from '../../../tools/link/console-server.ts';
import { openLink } from '../../../tools/link/link.ts';
import { DEFAULT_PATIENCE, type Patience, Repl } from '../../../tools/link/repl.ts';
import { MockBoard, type MockBoardOptions } from '../../support/mock-board.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const OLD = 'var old = "\xb5\x00\xff\x11\x13\x03";';
const NEW = `var fresh = true;${' '.repeat(2000)}`;
const NO_ROOM_TO_STAGE = 3000;

interface Bench {
  mock: MockBoard;
  server: ConsoleServer;
  repl: Repl;
  backupsFolder: string;
  send(options?: Partial<FlashOptions>): Promise<FlashResult>;
}

async function setUp(
  context: TestContext,
  options: MockBoardOptions = {},
  patience: Patience = DEFAULT_PATIENCE,
): Promise<Bench> {
  const mock = new MockBoard({ files: { '.bootcde': OLD }, ...options });
  const server = await serveConsole(mock);
  const repl = new Repl(await openLink(server.address), patience);
  context.onTestFinished(() => repl.link.close().then(() => server.close()));
  const backupsFolder = join(tempFolder(), 'backups');
  const send: Bench['send'] = (overrides) =>
    flash(repl, { code: NEW, board: findBoard('pico'), backupsFolder, ...overrides });
  return { mock, server, repl, backupsFolder, send };
}

/** Calls `interfere` with the input that holds the upload's first run of spaces, in base64. */
function duringUpload(mock: MockBoard, interfere: (text: string) => string): void {
  mock.tamper = (text): string => {
    if (!text.includes('ICAg')) return text;
    mock.tamper = (later): string => later;
    return interfere(text);
  };
}

function backedUp(backupsFolder: string, name: string): string {
  return readFileSync(join(backupsFolder, readdirSync(backupsFolder)[0], name), 'latin1');
}

test('the checksum is the standard CRC-32', () => {
  expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926);
});

describe('an upload', () => {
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

  test('sets a clock that was never set, and no other', async (context) => {
    const [unset, set] = [await setUp(context), await setUp(context, { clockSeconds: 1.7e9 })];
    await Promise.all([unset.send(), set.send()]);
    expect(unset.mock.clockSeconds).toBeGreaterThan(1.7e9);
    expect(set.mock.clockSeconds).toBe(1.7e9);
  });
});

describe('a refusal changes nothing', () => {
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
    const { mock, send } = await setUp(context);
    const backupsFolder = join(tempFolder({ file: '' }), 'file', 'backups');
    await expect(send({ backupsFolder })).rejects.toThrow(/Cannot keep a copy of the old program/);
    expect(mock.files.get('.bootcde')).toBe(OLD);
  });
});

describe('a failure', () => {
  test('of a board to answer names the port', async (context) => {
    const { mock, server, send } = await setUp(context, {}, { greetingMs: 20, answerMs: 20 });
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
    const { mock, server, send, backupsFolder } = await setUp(context, { storageBytes: NO_ROOM_TO_STAGE });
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

  test('of the program as it starts is reported with the backup', async (context) => {
    const { send } = await setUp(context);
    await expect(send({ code: 'throw new Error("no sensor")' })).rejects.toThrow(
      /Uncaught Error: no sensor\. The old program is in/,
    );
  });

  test('of the board to run the program is not taken for success', async (context) => {
    const { mock, send } = await setUp(context);
    mock.tamper = (text): string => text.replace('load()', 'reset()');
    await expect(send()).rejects.toThrow(/did not confirm/);
  });
});
