/** Which back end a program gets is written in the conditional `imports` of package.json. */
import { readFileSync } from 'node:fs';
import { imports, type Package } from 'resolve.exports';
import type { BoardId } from '../../boards/index.ts';
import { packageFile } from './paths.ts';

/** Machine code on ARM, TypeScript on any other board, or the simulator's stand-ins. */
export type BackEnd = 'arm' | 'portable' | 'sim';

const manifest = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as Package;

/** The file that one of the package's own `#name` imports stands for. */
export function resolveBackEnd(specifier: string, backEnd: BackEnd, board?: BoardId): string {
  const conditions = [backEnd, ...(board ? [board] : [])].map((name) => `tickwork-${name}`);
  const [file] = imports(manifest, specifier, { unsafe: true, conditions })!;
  return packageFile(file);
}
