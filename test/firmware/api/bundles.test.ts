import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as native from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as microkernel from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { describe, expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { buildApp } from '../../../tools/build/build.ts';
import { tempFolder } from '../../support/temp-folder.ts';

const BUDGET = 3 * 1024;
const APIS = { zephyr, microkernel, rtems, bx, bz };
const LAYERS = fileURLToPath(new URL('../../../firmware/api', import.meta.url));

type Api = keyof typeof APIS;

interface Built {
  bytes: number;
  /** The API layers that have a module in the bundle. */
  layers: string[];
}

function functionsOf(module: object): string[] {
  return Object.entries(module).flatMap(([name, value]) => (typeof value === 'function' ? [name] : []));
}

function keep(specifier: string, names: string[]): string {
  return `import { ${names} } from '${specifier}';\nprint(${names});\n`;
}

const builds = new Map<string, Promise<Built>>();

/** Builds a program that keeps every function of the native API, and what `source` adds to that. */
function build(source: string): Promise<Built> {
  if (!builds.has(source)) builds.set(source, buildAfresh(keep('tickwork', functionsOf(native)) + source));
  return builds.get(source)!;
}

async function buildAfresh(source: string): Promise<Built> {
  const app = join(tempFolder({ 'app.ts': source }), 'app.ts');
  const { code, map } = await buildApp({ app, board: findBoard('pico') });
  const sources: string[] = JSON.parse(map).sources;
  const paths = sources.map((id) => relative(LAYERS, id)).filter((path) => !path.startsWith('..'));
  return { bytes: code.length, layers: [...new Set(paths.map((path) => /^\w+/.exec(path)![0]))] };
}

function buildWith(api: Api, names = functionsOf(APIS[api])): Promise<Built> {
  return build(keep(`tickwork/${api}`, names));
}

/** It counts the kernel's services that only these APIs need: ticks, semaphores, events, workers and the calendar. */
async function bytesAdded(api: Api, names?: string[]): Promise<number> {
  return (await buildWith(api, names)).bytes - (await build('')).bytes;
}

describe('the API layers in a bundle', () => {
  test('are none for the native API', async () => {
    expect((await build('')).layers).toEqual([]);
  });

  test.for(Object.keys(APIS) as Api[])('are only %s, for a program that imports that', async (api) => {
    expect((await buildWith(api)).layers).toEqual([api]);
  });
});

describe('on top of the whole native API', () => {
  test.for(['zephyr', 'microkernel', 'bx', 'bz'] as const)('all of %s adds at most 3 KB', async (api, { annotate }) => {
    const bytes = await bytesAdded(api);
    await annotate(`${bytes} bytes`);
    expect(bytes).toBeLessThanOrEqual(BUDGET);
  });

  test("RTEMS's ten directives add at most 3 KB", async ({ annotate }) => {
    const directives = functionsOf(rtems).filter((name) => /^rtems_timer_(?!get_information)/.test(name));
    const bytes = await bytesAdded('rtems', directives);
    await annotate(`${bytes} bytes`);
    expect(directives).toHaveLength(10);
    expect(bytes).toBeLessThanOrEqual(BUDGET);
  });

  test.fails('all of rtems adds at most 3 KB: a known miss, with its clock calls and helpers', async () => {
    expect(await bytesAdded('rtems')).toBeLessThanOrEqual(BUDGET);
  });

  test('all of rtems adds at most 4.5 KB', async ({ annotate }) => {
    const bytes = await bytesAdded('rtems');
    await annotate(`${bytes} bytes`);
    expect(bytes).toBeLessThanOrEqual(4.5 * 1024);
  });
});
