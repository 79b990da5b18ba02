import ts from 'typescript';
import { expect, test } from 'vitest';
import { packageFile } from '../../../tools/build/paths.ts';
import { blockingCalls, findDroppedWaits } from '../../../tools/build/source/blocking.ts';
import { loadSource } from '../../../tools/build/source/load.ts';
import { buildProject } from './project.ts';

const imports = `import { sleep, sleep as nap, ticker } from 'tickwork'; import * as zephyr from 'tickwork/zephyr';
  import { task_sem_take, TICKS_NONE } from 'tickwork/microkernel'; import { rtems_task_suspend, rtems_event_receive } from 'tickwork/rtems';\n`;

const linesWarnedOf = (body: string): number[] =>
  findDroppedWaits(loadSource(imports + body, 'app.js')).map(({ place }) => place.line);

test.for([
  'sleep(1);',
  'nap(1);',
  'zephyr.k_sleep(1);',
  'ready && sleep(1);',
  'for (;; sleep(1));',
  'task_sem_take(semaphore, 100);',
  'if (zephyr.k_sem_take(semaphore, zephyr.K_FOREVER) === 0) go();',
  'while (!task_sem_take(semaphore, 5));',
  'rtems_task_suspend(RTEMS_SELF);',
  'rtems_event_receive(1, RTEMS_WAIT, 0, events);',
  'const beat = ticker(1); beat.next();',
  'const tw = require("tickwork"); tw.sleep(1);',
])('%s is a forgotten await', (body) => {
  expect(linesWarnedOf(body)).toEqual([3]);
});

test.for([
  'await sleep(1);',
  'void sleep(1);',
  'sleep(1).then(go);',
  'const later = sleep(1); const wait = () => sleep(1);',
  'task_sem_take(semaphore, TICKS_NONE);',
  'if (zephyr.k_sem_take(semaphore, zephyr.K_NO_WAIT) === 0) go();',
  'rtems_task_suspend(other);',
  'rtems_event_receive(1, RTEMS_NO_WAIT | RTEMS_EVENT_ANY, 0, events);',
  'function own(sleep) { sleep(1); } const list = make(); list.next(); list.join();',
])('%s is in order', (body) => {
  expect(linesWarnedOf(body)).toEqual([]);
});

test('the build warns with the line in the TypeScript', async () => {
  const { warnings } = await buildProject({
    'app.ts': 'import { ms, sleep } from "tickwork";\ntype A = 1;\n\n  sleep(ms(1));',
  });
  expect(warnings).toEqual([expect.stringMatching(/app\.ts:4:3: sleep\(\) returns a promise/)]);
});

test('every export that returns a promise is known', () => {
  const entries = ['index', 'zephyr', 'microkernel', 'rtems', 'bx', 'bz', 'schedule'].map((name) =>
    packageFile(`entries/${name}.ts`),
  );
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2022.d.ts'],
    types: [],
    strict: true,
  });
  const checker = program.getTypeChecker();
  const returnsPromise = (symbol: ts.Symbol): boolean =>
    checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .some((signature) => /(^|\| )Promise</.test(checker.typeToString(signature.getReturnType())));
  const waiting = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!))
    .filter(returnsPromise)
    .map(({ name }) => name);
  expect(waiting).toContain('sleep');
  expect(waiting.filter((name) => !blockingCalls.has(name))).toEqual([]);
});
