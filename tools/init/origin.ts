import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { dependenciesOf, readManifest } from './manifest.ts';

/**
 * A dependency specifier that installs the copy of Tickwork in `packageRoot` again. A bare name would not do: it would
 * fetch whatever a registry has under that name.
 */
export function originOf(packageRoot: string): string {
  const specifier = requestedAs(packageRoot);
  if (specifier === undefined) return `file:${packageRoot}`;
  if (!specifier.startsWith('file:')) return specifier;
  const source = resolve(packageRoot, '..', '..', specifier.slice('file:'.length));
  return `file:${existsSync(source) ? source : packageRoot}`;
}

/** What the project that installed the package asked for. npx keeps such a project in its cache. */
function requestedAs(packageRoot: string): string | undefined {
  const file = join(packageRoot, '..', '..', 'package.json');
  if (basename(dirname(packageRoot)) !== 'node_modules' || !existsSync(file)) return undefined;
  return dependenciesOf(readManifest(file))[basename(packageRoot)];
}
