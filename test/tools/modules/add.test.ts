import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { addModules, type AddOptions } from '../../../tools/modules/add.ts';
import { DEFAULT_ADDRESSES, openOrigin } from '../../../tools/modules/origins.ts';
import { requiredNames } from '../../../tools/modules/requirements.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';

type Files = Record<string, string>;

const LIBRARY: Files = {
  'Sensor.js': 'var bus = require("Bus"), store = require("Storage"), web = require("http"); // require("Old")',
  'Sensor.min.js': 'minified',
  'Bus.min.js': "exports.crc = require('crc'); require('Sensor');",
  'crc.js': 'exports.table = "µ";',
};
const ADDED = { 'Sensor.js': LIBRARY['Sensor.js'], 'Bus.min.js': LIBRARY['Bus.min.js'], 'crc.js': LIBRARY['crc.js'] };

/** A server on loopback. A file may be a function that answers in its own way. */
async function serve(files: Record<string, string | ((response: ServerResponse) => unknown)>) {
  const requests: string[] = [];
  const server = createServer(({ url }, response) => {
    requests.push(url!);
    const file = files[url!.replace('/modules/', '')];
    if (typeof file === 'function') file(response);
    else response.writeHead(file === undefined ? 404 : 200).end(file);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/modules`, requests, close };
}

function project(present?: Files) {
  const folder = join(tempFolder(), 'modules');
  if (present) mkdirSync(folder);
  for (const [name, text] of Object.entries(present ?? {})) writeFileSync(join(folder, name), text);
  return {
    folder,
    add: async (name: string, places: string[], options: Partial<AddOptions> = {}) =>
      addModules([name], { folder, origins: await Promise.all(places.map(openOrigin)), ...options }),
    files: () =>
      existsSync(folder)
        ? Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]))
        : undefined,
  };
}

describe('adding a module', () => {
  test('downloads it and all that it requires, each once', async () => {
    const [{ address, requests }, { add, files }] = [await serve(LIBRARY), project()];
    await add('Sensor', [`${address}/`]);
    expect(files()).toEqual(ADDED);
    expect(requests.map((url) => url.replace('/modules/', ''))).toEqual([
      ...['Sensor.js', 'Bus.js', 'Bus.min.js'],
      ...['http.js', 'http.min.js', 'crc.js'],
    ]);
  });

  test.for(['Sensor', 'Sensor.js', ' Sensor.min.js '])('copies "%s" from a folder', async (name) => {
    const { add, files } = project();
    await add(name, [tempFolder(LIBRARY)]);
    expect(files()).toEqual(ADDED);
  });

  test('takes each module from the first place that has it', async () => {
    const { add, files } = project();
    await add('Sensor', [tempFolder({ 'crc.min.js': 'first' }), (await serve(LIBRARY)).address]);
    expect(files()).toEqual({ ...ADDED, 'crc.js': undefined, 'crc.min.js': 'first' });
  });

  test('again changes nothing, even if Git has changed the line endings', async () => {
    const { add, files, folder } = project({ 'a.js': '\uFEFFone\r\ntwo' });
    expect(await add('a', [tempFolder({ 'a.js': 'one\ntwo' })])).toEqual([`${join(folder, 'a.js')} is up to date.`]);
    expect(files()).toEqual({ 'a.js': '\uFEFFone\r\ntwo' });
  });

  test.for(['Sensor.js', 'Sensor.min.js'])('replaces an edited %s only by force', async (file) => {
    const [library, { add, files }] = [tempFolder(LIBRARY), project({ [file]: 'edited' })];
    await expect(add('Sensor', [library])).rejects.toThrow(/differs from the one in .* --force/);
    expect(files()).toEqual({ [file]: 'edited' });
    await add('Sensor', [library], { force: true });
    expect(files()).toEqual({ ...ADDED, 'Sensor.js': undefined, [file]: LIBRARY['Sensor.js'] });
  });

  test('keeps an edited dependency even by force, and adds what that requires', async () => {
    const { add, files } = project({ 'Bus.js': 'require("extra")' });
    const report = await add('Sensor', [tempFolder({ ...LIBRARY, 'extra.js': '1' })], { force: true });
    expect(files()).toEqual({ 'Sensor.js': LIBRARY['Sensor.js'], 'Bus.js': 'require("extra")', 'extra.js': '1' });
    expect(report[1]).toMatch(/^Kept .*Bus\.js, which Sensor requires\.$/);
  });

  test('leaves a missing dependency out only when allowed to', async () => {
    const [library, { add, files }] = [tempFolder({ 'a.js': 'require("b")' }), project()];
    await expect(add('a', [library])).rejects.toThrow(/a requires "b", which is not in .* --allow-missing/);
    expect(files()).toBeUndefined();
    expect((await add('a', [library], { allowMissing: true }))[1]).toMatch(/"b".* left out/);
    expect(files()).toEqual({ 'a.js': 'require("b")' });
  });

  test('of the firmware needs no file', async () => {
    const { add, files } = project();
    expect(await add('Storage', [tempFolder({ 'Storage.js': '1' })])).toEqual([expect.stringContaining('firmware')]);
    expect(files()).toBeUndefined();
  });
});

describe('nothing is written', () => {
  test.for([
    ['a server error', (response: ServerResponse) => response.writeHead(503).end(), /crc\.js: the server answered 503/],
    ['a web page', '\n<!DOCTYPE html>', /crc\.js in .* is a web page/],
    ['an empty file', '', /crc\.js in .* is empty/],
    ['a huge file', 'x'.repeat(2 ** 20 + 1), /larger than 1 MB/],
    [
      'a download that is cut short',
      (response: ServerResponse) =>
        response.writeHead(200, { 'content-length': 99 }).write('ex', () => response.destroy()),
      /Cannot download .*crc\.js/,
    ],
    ['a path out of the folder', 'require("../outside")', /crc requires "\.\.\/outside", which is not a plain name/],
  ] as const)('if a dependency gives %s', async ([, answer, message]) => {
    const { add, files } = project();
    await expect(add('Sensor', [(await serve({ ...LIBRARY, 'crc.js': answer })).address])).rejects.toThrow(message);
    expect(files()).toBeUndefined();
  });

  test('for a dependency that is an address, which is not followed', async () => {
    const other = await serve(LIBRARY);
    const library = tempFolder({ 'a.js': `require("${other.address}/crc.js")` });
    await expect(project().add('a', [library])).rejects.toThrow('not a plain name');
    expect(other.requests).toEqual([]);
  });

  test.for([
    ['Nothing', /There is no module "Nothing" in /],
    ['../Sensor', /not the name of a module/],
    ['/Sensor', /not the name of a module/],
    ['', /not the name of a module/],
  ] as const)('for the name "%s"', async ([name, message]) => {
    const { add, files } = project();
    await expect(add(name, [tempFolder(LIBRARY)])).rejects.toThrow(message);
    expect(files()).toBeUndefined();
  });

  test('if the server has stopped, or the place is no folder', async () => {
    const { address, close } = await serve(LIBRARY);
    close();
    await expect(project().add('Sensor', [address])).rejects.toThrow(/Cannot download .*Sensor\.js: .*ECONNREFUSED/);
    await expect(openOrigin(join(tempFolder(), 'absent'))).rejects.toThrow('neither a folder nor an address');
    await expect(openOrigin('')).rejects.toThrow('neither a folder nor an address');
    await expect(openOrigin('http://')).rejects.toThrow('not a valid address');
  });

  test('if one of the files cannot be saved', async () => {
    const { address } = await serve({ 'a.js': 'require("sub/b")', 'sub/b.js': '1' });
    const { add, files } = project({ sub: 'a file, where a folder is needed' });
    await expect(add('a', [address])).rejects.toThrow('Cannot save the modules');
    expect(Object.keys(files()!)).toEqual(['sub']);
  });
});

test.for([
  ['require ( "a" ); require(`b`)', ['a', 'b']],
  ['/* require("a") */ "require(\'b\')"; x.require("c"); require("d" + e); require(f); /require("g")/', []],
  ['var odd = 0b2; require("a")', ['a']],
] as const)('the modules that %s requires', ([text, names]) => {
  expect(requiredNames(text)).toEqual(names);
});

test('the default addresses are those in the source of the Espruino CLI', () => {
  const source = readFileSync(createRequire(import.meta.url).resolve('espruino/core/modules.js'), 'utf8');
  expect(source).toContain(`"${DEFAULT_ADDRESSES.join('|')}"`);
});

test('the command adds to modules/ in the current folder', async () => {
  const [{ address }, cwd] = [await serve(LIBRARY), tempFolder()];
  const { exitCode, stdout } = await runCli(['add', 'crc', '--from', address], { cwd });
  expect([exitCode, stdout]).toEqual([0, `Added ${join('modules', 'crc.js')} from ${address}.\n`]);
  expect(readFileSync(join(cwd, 'modules/crc.js'), 'utf8')).toBe(LIBRARY['crc.js']);
});
