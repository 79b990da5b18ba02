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

/** Semaphores of Zephyr's, delayable work, events, waking and suspending tasks, and the rarer ways to read the clock. */
const OTHER_CALLS = [
  /^k_sem_|^K_SEM_|^k_work_(?!submit)|^K_WORK_DELAYABLE/,
  /^k_(wakeup|current_get|busy_wait|ms_to|ticks_to|uptime_delta|uptime_get_32)/,
  /^sys_tick_(get_32|delta)/,
  /^rtems_event_|^rtems_task_(?!wake_after)/,
];

/** The timers of an API, with their clock calls and helpers. */
function timerCallsOf(api: Api): string[] {
  return functionsOf(APIS[api]).filter((name) => !OTHER_CALLS.some((pattern) => pattern.test(name)));
}

describe('on top of the whole native API', () => {
  test.for([
    ['zephyr', 3.6],
    ['microkernel', 3],
    ['rtems', 5],
    ['bx', 3],
    ['bz', 3],
  ] as const)('the timer calls of %s add at most %d KB', async ([api, limit], { annotate }) => {
    const bytes = await bytesAdded(api, timerCallsOf(api));
    await annotate(`${bytes} bytes`);
    expect(bytes).toBeLessThanOrEqual(limit * 1024);
  });

  test("RTEMS's ten directives add at most 3.5 KB", async ({ annotate }) => {
    const directives = functionsOf(rtems).filter((name) => /^rtems_timer_(?!get_information)/.test(name));
    const bytes = await bytesAdded('rtems', directives);
    await annotate(`${bytes} bytes`);
    expect(directives).toHaveLength(10);
    expect(bytes).toBeLessThanOrEqual(3.5 * 1024);
  });

  test.for([
    ['zephyr', 3.6],
    ['microkernel', 0.3],
    ['rtems', 2],
  ] as const)('the other calls of %s add at most %d KB to its timer calls', async ([api, limit], { annotate }) => {
    const bytes = (await bytesAdded(api)) - (await bytesAdded(api, timerCallsOf(api)));
    await annotate(`${bytes} bytes`);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThanOrEqual(limit * 1024);
  });
});
