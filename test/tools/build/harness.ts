import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { findBoard } from '../../../tools/boards.ts';
import { buildApp, type BuildResult } from '../../../tools/build/build.ts';
import { missingGlobals, missingMethods, staticMembers } from '../../../tools/build/source/builtins.ts';
import { tempFolder } from '../../support/temp-folder.ts';

/** Builds app.ts, or app.js, from the given files. A program that imports nothing of Tickwork gets no kernel. */
export function buildAlone(files: string | Record<string, string | Uint8Array>, minify = true): Promise<BuildResult> {
  const folder = tempFolder(typeof files === 'string' ? { 'app.ts': files } : files);
  return buildApp({ app: join(folder, 'app'), board: findBoard('linux'), minify });
}

/** Makes an entry of `programs` complete. */
export function completeProgram(body: string): string {
  return `const log = (...values) => console.log(JSON.stringify(values));
    const opaque = (value) => ((globalThis.hidden = [value]), globalThis.hidden.pop());
    ${body}
    console.log('@done');`;
}

/** Runs a script, and returns the lines that it prints before `@done`. */
function run(code: string, preparation: string, globals: object): Promise<string[]> {
  return new Promise((resolve) => {
    const lines: string[] = [];
    const log = (line: string): unknown => (line === '@done' ? resolve(lines) : lines.push(line));
    const context = createContext({ console: { log }, print: log, setTimeout, clearTimeout, ...globals });
    runInContext(preparation, context);
    runInContext(code, context);
  });
}

export function runOnNode(source: string): Promise<string[]> {
  return run(`(async () => { 'use strict'; ${source} })()`, '', {});
}

const removeWhatEspruinoLacks = `
  globalThis.global = globalThis;
  for (const [owner, members] of ${JSON.stringify([...staticMembers].map(([owner, members]) => [owner, [...members]]))}) {
    if (!['console', 'process'].includes(owner)) {
      for (const name of Object.getOwnPropertyNames(global[owner])) if (!members.includes(name) && name !== 'name') delete global[owner][name];
    }
  }
  for (const { prototype } of [Array, String, Number, Date, Promise]) {
    for (const name of ${JSON.stringify([...missingMethods, 'finally'])}) delete prototype[name];
  }
  for (const kind of [Error, TypeError]) kind.prototype.type = kind.name;
  for (const name of ${JSON.stringify([...missingGlobals, 'RangeError'])}) delete global[name];`;

/** Runs a built script on Node's engine, with only the built-ins that Espruino has. */
export function runInSandbox(code: string, globals: object = {}): Promise<string[]> {
  return run(code, removeWhatEspruinoLacks, globals);
}
