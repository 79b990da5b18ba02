import { expect, test } from 'vitest';
import { buildAlone, completeProgram, runInSandbox, runOnNode } from './harness.ts';
import { programs } from './programs.ts';

/** These lean on Espruino itself: it hides private fields from Object.keys, and never makes a property read-only. */
const onlyOnEspruino = ['classes'];

test.for(Object.entries(programs).filter(([name]) => !onlyOnEspruino.includes(name)))(
  '%s, in the sandbox',
  async ([, body]) => {
    const source = completeProgram(body);
    const { code } = await buildAlone({ 'app.js': source });
    expect(await runInSandbox(code)).toEqual(await runOnNode(source));
  },
);
