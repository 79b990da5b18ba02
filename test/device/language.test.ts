import { expect, test } from 'vitest';
import { describeOnDevices, describeOnLinux, describeOnRp2040, runOnLinux, runOnRp2040 } from '../support/devices.ts';
import { buildAlone, completeProgram, runOnNode } from '../tools/build/harness.ts';
import { programs } from '../tools/build/programs.ts';
import { randomProgram } from '../tools/build/random-program.ts';

async function expectSameLines(body: string, run: (code: string) => Promise<string[]>): Promise<void> {
  const source = completeProgram(body);
  const { code } = await buildAlone({ 'app.js': source });
  expect(await run(code), source).toEqual(await runOnNode(source));
}

describeOnLinux('built programs print what Node prints', () => {
  test.for(Object.entries(programs))('%s', ([, body]) => expectSameLines(body, runOnLinux));

  const seeds = Array.from({ length: Number(process.env.LANGUAGE_SEEDS ?? 6) }, (_, index) => index + 1);
  test.for(seeds)('random control flow, seed %i', (seed) => expectSameLines(randomProgram(seed), runOnLinux));
});

// The interpreter is the same, so only what depends on the processor or on the firmware's options is repeated.
describeOnRp2040('built programs print what Node prints', () => {
  test.for(['number literals', 'powers', 'strings', 'supplied numbers and dates'])('%s', (name) =>
    expectSameLines(programs[name], runOnRp2040),
  );
});

describeOnDevices('text outside ASCII', (device) => {
  test('is held as UTF-8, and a \\x escape as one byte', async () => {
    const { code } = await buildAlone(String.raw`
      for (const text of ['µ', '\u20ac', '\xb5']) console.log([...text].map((c) => c.charCodeAt(0).toString(16)).join(' '));
      console.log('@done');`);
    expect(await device.run(code)).toEqual(['c2 b5', 'e2 82 ac', 'b5']);
  });
});
