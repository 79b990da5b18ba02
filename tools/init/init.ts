import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { BoardProfile } from '../../boards/index.ts';
import { packageFile } from '../build/paths.ts';
import { messageOf, UserError } from '../errors.ts';
import { dependenciesOf, isBare, type Manifest, missingFrom, readManifest, type Table } from './manifest.ts';
import { originOf } from './origin.ts';

const MANIFEST = 'package.json';
const STARTER_FILES = ['src/app.ts', 'test/app.test.ts', 'test/tsconfig.json', 'tsconfig.json', '.gitignore'];

export interface InitResult {
  readonly files: readonly { name: string; outcome: 'created' | 'completed' | 'kept' }[];
  /** What the starter needs, and the user's own package.json lacks. */
  readonly missing: { scripts: Table; packages: Table };
}

/** Writes a starter project. No file that exists is changed, except that npm's bare list of dependencies is added to. */
export function initProject(folder: string, board: BoardProfile): InitResult {
  const wanted = starterManifest(folder, board);
  const manifestFile = join(folder, MANIFEST);
  // Read before anything is written, so that a broken one stops the command with nothing half done.
  const existing = isTaken(manifestFile) ? readManifest(manifestFile) : undefined;
  const files = STARTER_FILES.map((name) => ({ name, outcome: copyStarterFile(name, folder) }));
  const packages = missingFrom(dependenciesOf(existing ?? {}), wanted.devDependencies);
  if (existing && !isBare(existing)) {
    const scripts = missingFrom(existing.scripts, wanted.scripts);
    return { files: [...files, { name: MANIFEST, outcome: 'kept' }], missing: { scripts, packages } };
  }
  const manifest = { ...wanted, ...existing, devDependencies: { ...existing?.devDependencies, ...packages } };
  write(manifestFile, `${JSON.stringify(manifest, null, 2)}\n`, existing ? 'w' : 'wx');
  return {
    files: [...files, { name: MANIFEST, outcome: existing ? 'completed' : 'created' }],
    missing: { scripts: {}, packages: {} },
  };
}

function starterManifest(folder: string, { id }: BoardProfile): Manifest {
  // The versions that this copy is tested with.
  const { typescript, vitest } = dependenciesOf(readManifest(packageFile(MANIFEST)));
  return {
    name:
      basename(resolve(folder))
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join('-') ?? 'app',
    private: true,
    type: 'module',
    scripts: {
      typecheck: 'tsc && tsc -p test',
      test: 'vitest run',
      sim: 'tickwork sim src/app.ts --for 5s',
      build: `tickwork build src/app.ts --board ${id}`,
      flash: `tickwork flash src/app.ts --board ${id}`,
    },
    devDependencies: { tickwork: originOf(packageFile('.')), typescript, vitest },
  };
}

function copyStarterFile(name: string, folder: string): 'created' | 'kept' {
  const file = join(folder, name);
  if (isTaken(file)) return 'kept';
  // npm leaves a .gitignore out of a package, so it is stored without its dot.
  write(file, readFileSync(packageFile(join('tools/init/starter', name.replace(/^\./, ''))), 'utf8'), 'wx');
  return 'created';
}

/** A link that leads nowhere takes its name too. */
function isTaken(file: string): boolean {
  try {
    return !!lstatSync(file);
  } catch {
    return false;
  }
}

function write(file: string, text: string, flag: 'w' | 'wx'): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag });
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${messageOf(error)}`);
  }
}
