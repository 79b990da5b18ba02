import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packageFile } from '../../../tools/build/paths.ts';
import { tempFolder } from '../../support/temp-folder.ts';

/** Without what the npm and the Vitest that run this test tell their children, which would lead back to the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|VITEST|INIT_CWD$|NODE_ENV$)/.test(name),
    ),
  ),
  NO_COLOR: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch(
    (error: Error & { stdout: string }) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    },
  );
  return stdout;
}

/** Packs a copy, because packing compiles into dist/. */
async function pack(folder: string): Promise<string> {
  const copy = join(folder, 'checkout');
  for (const name of readdirSync(packageFile('.')).filter(
    (entry) => !/^(\.git|node_modules|dist|test|.*\.tgz)$/.test(entry),
  )) {
    cpSync(packageFile(name), join(copy, name), { recursive: true });
  }
  symlinkSync(packageFile('node_modules'), join(copy, 'node_modules'));
  await run(copy, 'npm', 'pack', '--pack-destination', folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );
}

test(
  "from the tarball, init makes a project whose scripts all work (needs npm's cache or registry)",
  { timeout: 900_000 },
  async () => {
    const folder = tempFolder();
    const tarball = await pack(folder);
    const project = join(folder, 'my project');
    mkdirSync(project);
    await run(project, 'npm', 'install', '--prefix', '.', '--ignore-scripts', tarball);
    await run(project, 'npx', '--no', '--', 'tickwork', 'init');
    await run(project, 'npm', 'install', '--ignore-scripts');

    await run(project, 'npm', 'run', 'typecheck');
    expect(await run(project, 'npm', 'test')).toMatch(/Tests +1 passed/);
    expect(await run(project, 'npm', 'run', '--silent', 'sim')).toBe(
      [1, 2, 3, 4, 5].map((count) => `up for ${count} s\n`).join(''),
    );
    await run(project, 'npm', 'run', 'build');
    expect(readFileSync(join(project, 'dist', 'app.pico.js'), 'utf8')).toContain('up for');

    // The programs that the tools build for a board are source files, which the package must carry.
    await run(
      project,
      'npx',
      '--no',
      '--',
      'tickwork',
      'build',
      'node_modules/tickwork/tools/selftest/clocks.app.ts',
      '--board',
      'pico',
    );
    await run(project, 'npx', '--no', '--', 'tickwork', 'build', '--module', '--board', 'pico');
    expect(existsSync(join(project, 'node_modules', 'tickwork', 'LICENSE'))).toBe(true);

    writeFileSync(join(project, 'src', 'wrong.ts'), "import { after } from 'tickwork';\nafter(500, () => Buffer);\n");
    await expect(run(project, 'npm', 'run', 'typecheck')).rejects.toThrow(
      /wrong\.ts\(2,7\).*Duration[^]*Cannot find name 'Buffer'/,
    );
  },
);
