import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { packageFile } from '../../../tools/build/paths.ts';
import { initProject } from '../../../tools/init/init.ts';
import { readManifest } from '../../../tools/init/manifest.ts';
import { originOf } from '../../../tools/init/origin.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const board = findBoard('rp2040');

describe('init', () => {
  test('makes the folder, names the board in the scripts, and depends on the running copy', () => {
    const folder = join(tempFolder(), 'My Clock');
    initProject(folder, board);
    expect(readManifest(join(folder, 'package.json'))).toMatchObject({
      name: 'my-clock',
      scripts: { flash: 'tickwork flash src/app.ts --board rp2040' },
      devDependencies: { tickwork: `file:${packageFile('.')}` },
    });
  });

  test("keeps the user's files byte for byte, and says what their package.json lacks", async () => {
    const own = {
      'package.json': '\uFEFF{ "scripts": { "test": "mine" }, "dependencies": { "vitest": "4" } }',
      'tsconfig.json': '',
      '.gitignore': 'x',
    };
    const cwd = tempFolder(own);
    const { exitCode, stdout } = await runCli(['init'], { cwd });
    for (const [name, text] of Object.entries(own)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
    expect(stdout).toMatch(
      /created +src\/app\.ts[^]*kept +package\.json[^]*npm pkg set "scripts\.sim=[^]*--save-dev "tickwork@file:.*" "typescript@/,
    );
    expect(stdout).not.toMatch(/scripts\.test|"vitest@/);
    expect(exitCode).toBe(0);
  });

  test('changes nothing the second time', () => {
    const folder = tempFolder();
    initProject(folder, board);
    const { files, missing } = initProject(folder, findBoard('pico'));
    expect([new Set(files.map(({ outcome }) => outcome)), missing]).toEqual([
      new Set(['kept']),
      { scripts: {}, packages: {} },
    ]);
    expect(readFileSync(join(folder, 'package.json'), 'utf8')).toContain('--board rp2040');
  });

  test('adds to the bare package.json that npm install leaves, and keeps what it lists', () => {
    const folder = tempFolder({
      'package.json': '{"dependencies":{"tickwork":"file:../t.tgz"},"devDependencies":{"vitest":"4.0.0"}}',
    });
    initProject(folder, board);
    const { dependencies, devDependencies, scripts } = readManifest(join(folder, 'package.json'));
    expect([dependencies, devDependencies]).toEqual([
      { tickwork: 'file:../t.tgz' },
      { vitest: '4.0.0', typescript: expect.any(String) },
    ]);
    expect(scripts?.test).toBe('vitest run');
  });

  test('does not write through a link that leads nowhere', () => {
    const folder = tempFolder();
    symlinkSync(join(folder, 'elsewhere'), join(folder, 'tsconfig.json'));
    expect(initProject(folder, board).files).toContainEqual({ name: 'tsconfig.json', outcome: 'kept' });
    expect(existsSync(join(folder, 'elsewhere'))).toBe(false);
  });

  test('names a broken package.json before it writes anything, and a file in the way of a folder', () => {
    const folder = tempFolder({ 'package.json': '{' });
    expect(() => initProject(folder, board)).toThrow(/Cannot read .*package\.json/);
    expect(readdirSync(folder)).toEqual(['package.json']);
    expect(() => initProject(tempFolder({ src: '' }), board)).toThrow(/Cannot write .*app\.ts/);
  });
});

describe('the origin of an installed copy', () => {
  function installedAs(specifier: string | undefined): { project: string; root: string } {
    const project = tempFolder({
      'package.json': JSON.stringify({ dependencies: { tickwork: specifier } }),
      't.tgz': '',
    });
    const root = join(project, 'node_modules', 'tickwork');
    mkdirSync(root, { recursive: true });
    return { project, root };
  }

  test('is the git URL that was asked for', () => {
    expect(originOf(installedAs('git+file:///code/tickwork#v1').root)).toBe('git+file:///code/tickwork#v1');
  });

  test('is the tarball, by its full path', () => {
    const { project, root } = installedAs('file:t.tgz');
    expect(originOf(root)).toBe(`file:${join(project, 't.tgz')}`);
  });

  test.for(['file:gone.tgz', undefined])('is the copy itself when it was installed as %s', (specifier) => {
    const { root } = installedAs(specifier);
    expect(originOf(root)).toBe(`file:${root}`);
  });
});
