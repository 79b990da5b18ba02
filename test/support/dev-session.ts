import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startCli } from './cli.ts';
import { tempFolder } from './temp-folder.ts';

const APP = `import { every, ms } from 'tickwork';
import { greet } from './greet.ts';
let count = 0;
every(ms(200), () => greet(++count));
`;

function greeting(statement: string): string {
  return `export function greet(count: number) {\n  ${statement}\n}\n`;
}

/** Runs `tickwork dev` and edits an imported file as a user would: a change, a slip, a bug, and their cure. */
export async function editUnderDev(flags: string[], { hasPositions = true } = {}): Promise<void> {
  const cwd = tempFolder({ 'app.ts': APP, 'greet.ts': greeting('console.log("first " + count);') });
  const save = (text: string, name = 'greet.ts'): void => writeFileSync(join(cwd, name), text);
  const dev = startCli(['dev', 'app.ts', ...flags], { cwd });
  onTestFinished(() => void dev.child.kill());
  await dev.waitFor(/^first 1\nfirst 2$/m);

  // Some editors save by renaming.
  save(greeting('console.log("second " + count);'), 'greet.tmp');
  renameSync(join(cwd, 'greet.tmp'), join(cwd, 'greet.ts'));
  await dev.waitFor(/^second 1$/m);

  save(greeting('console.log("third " + ;'));
  await dev.waitFor(/error: greet\.ts:2:\d+: [^]*The last good program goes on/);
  const calls = dev.output.stdout.match(/^second/gm)!.length;
  await dev.waitFor(new RegExp(`^second ${calls + 2}$`, 'm'));

  save(greeting('if (count === 2) throw new Error("bug " + count);'));
  await dev.waitFor(hasPositions ? /Error: bug 2.*\n\s+at .*greet\.ts:2:\d+/ : /Error: bug 2/);

  save(`import { word } from './word.ts';\n${greeting('console.log(word, count);')}`);
  await dev.waitFor(/error: .*word\.ts/);
  save('export const word = "fourth";\n', 'word.ts');
  await dev.waitFor(/^fourth 1$/m);

  dev.child.kill('SIGINT');
  const { exitCode, stdout } = await dev.result;
  expect(exitCode).toBe(0);
  expect(stdout.slice(stdout.indexOf('second 1'))).not.toContain('first');
  expect(stdout).not.toMatch(/espruino\.com|^>/m);
}
