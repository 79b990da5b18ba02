import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { findBackup, readBackup } from '../../../tools/flash/backup.ts';
import { boardFor, restore } from '../../../tools/flash/restore.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { OLD, setUp } from './bench.ts';

const NAME = '20261201T093000Z-pico-a1B2c3';
/** A backup exactly as version 0.1.0 wrote it. */
const RELEASED_BACKUP = {
  bootcde: 'var first = 1;',
  varimg: '\x00\xff\r\n',
  'restore.js': [
    '// Puts the saved program back on the Espruino Pico. Send it to RAM, then restart the board.',
    'require("Storage").erase(".bootcde");',
    'require("Storage").write(".bootcde",atob("dmFyIGZpcnN0ID0gMTs="),0,14);',
    'require("Storage").erase(".varimg");',
    'require("Storage").write(".varimg",atob("AP8NCg=="),0,4);',
    '',
  ].join('\n'),
};

function projectWithBackup() {
  const cwd = tempFolder();
  const parent = join(cwd, '.tickwork', 'backups');
  const folder = join(parent, NAME);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(RELEASED_BACKUP)) writeFileSync(join(folder, name), text, 'latin1');
  return { cwd, parent, folder };
}

test('restore puts a backup of version 0.1.0 back whole, and keeps what it replaces', async (context) => {
  const { cwd } = projectWithBackup();
  const { mock, server } = await setUp(context, { files: { log: 'data', '.bootrst': 'var second;' } });
  const { exitCode, stderr } = await runCli(['restore', 'a1B2c3', '--port', server.address], { cwd });
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining(`${NAME} is the saved program again`)]);
  expect(Object.fromEntries(mock.files)).toEqual({
    '.bootcde': 'var first = 1;',
    '.varimg': '\x00\xff\r\n',
    log: 'data',
  });
  expect(mock.global('first')).toBe(1);
  const rows = (await runCli(['restore'], { cwd })).stdout.trimEnd().split('\n');
  expect(rows).toContain(`${NAME}  2026-12-01 09:30:00 UTC  .bootcde (14 bytes), .varimg (4 bytes)`);
  expect(rows).toContainEqual(expect.stringMatching(/-pico-.* \.bootrst \(11 bytes\)$/));
});

test('a character that changes on its way leaves the saved program as it was', async (context) => {
  const { mock, repl, backupsFolder } = await setUp(context);
  mock.tamper = (text) => text.replace('dmFy', 'dmFz');
  const options = { backup: readBackup(projectWithBackup().folder), board: findBoard('pico'), backupsFolder };
  await expect(restore(repl, options)).rejects.toThrow(/checksum does not match\. The saved program is untouched/);
  expect(Object.fromEntries(mock.files)).toEqual({ '.bootcde': OLD });
});

test('a backup is found by its name, by either end of that, and by its path', () => {
  const { parent, folder } = projectWithBackup();
  for (const text of [NAME, ` ${NAME} `, '20261201', 'a1B2c3', folder, join(folder, 'restore.js')]) {
    expect(findBackup(text, parent)).toBe(folder);
  }
  mkdirSync(join(parent, '20261201T100000Z-pico-zzzzzz'));
  expect(() => findBackup('20261201', parent)).toThrow('2 backups match "20261201"');
  for (const text of ['', 'gone']) expect(() => findBackup(text, parent)).toThrow('There is no backup');
});

test("Windows' line endings and byte-order mark in restore.js do no harm, and nor does its loss", () => {
  const { folder } = projectWithBackup();
  const script = join(folder, 'restore.js');
  writeFileSync(script, `\ufeff${readFileSync(script, 'utf8').replaceAll('\n', '\r\n')}`);
  expect(readBackup(folder).files.size).toBe(2);
  rmSync(script);
  expect(readBackup(folder).files.size).toBe(2);
});

test.for([
  ['changed', (file: string) => writeFileSync(file, 'var first = 2;')],
  ['emptied', (file: string) => writeFileSync(file, '')],
  ['lost', (file: string) => rmSync(file)],
] as const)('a backup with a file that was %s is refused', ([, damage]) => {
  const { folder } = projectWithBackup();
  damage(join(folder, 'bootcde'));
  expect(() => readBackup(folder)).toThrow(/is damaged/);
});

test('a backup goes only on the kind of board that it came from', () => {
  const { cwd, folder } = projectWithBackup();
  expect(() => readBackup(cwd)).toThrow(/is not a backup/);
  expect(() => boardFor(readBackup(folder), findBoard('rp2040'))).toThrow(/came from Espruino Pico/);
  renameSync(folder, join(cwd, 'good one'));
  const renamed = readBackup(join(cwd, 'good one'));
  expect(() => boardFor(renamed)).toThrow(/Use --board/);
  expect(() => boardFor(renamed, findBoard('bangle2'))).toThrow(/another kind of board/);
  expect(boardFor(renamed, findBoard('pico')).id).toBe('pico');
});
