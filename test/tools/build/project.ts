import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import type { BoardId } from '../../../boards/index.ts';
import { findBoard } from '../../../tools/boards.ts';
import { buildApp, type BuildResult } from '../../../tools/build/build.ts';
import { bundleForHost } from '../../../tools/build/host.ts';
import { tempFolder } from '../../support/temp-folder.ts';

export type Files = Record<string, string>;

/** Writes a project, with folders, and returns the path of its first file. */
export function writeProject(files: Files): string {
  const folder = realpathSync(tempFolder());
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return join(folder, Object.keys(files)[0]);
}

export function buildProject(files: Files, board: BoardId = 'linux', minify = true): Promise<BuildResult> {
  return buildApp({ app: writeProject(files), board: findBoard(board), minify });
}

/** Runs a script on Node, and gives what it prints before it returns. String callbacks are run after that. */
export function runPlainly(code: string): { lines: string[]; global: Record<string, unknown> } {
  const lines: string[] = [];
  const callbacks: (string | (() => void))[] = [];
  const global = createContext({
    print: (...values: unknown[]) => lines.push(values.join(' ')),
    setTimeout: (callback: string) => callbacks.push(callback),
  });
  runInContext(`global = globalThis; ${code}`, global);
  for (const callback of callbacks) {
    if (typeof callback === 'string') runInContext(callback, global);
    else callback();
  }
  return { lines, global };
}

/** Builds as the simulator does, with no kernel. */
export async function buildForHost(files: Files): Promise<string> {
  return (await bundleForHost({ app: writeProject(files), entry: 'tools/build/runtime/library.ts' })).code;
}
