import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { develop } from '../../../tools/dev/loop.ts';
import { UserError } from '../../../tools/errors.ts';
import { runCli } from '../../support/cli.ts';
import { editUnderDev } from '../../support/dev-session.ts';
import { tempFolder } from '../../support/temp-folder.ts';

test('dev runs each save in the simulator, and a build error leaves the last good program running', () =>
  editUnderDev([]));

test('a save during a build is not missed, and a version ends before the next begins', async () => {
  const app = join(tempFolder({ 'app.ts': 'one' }), 'app.ts');
  const ended = new AbortController();
  const events: string[] = [];
  let builds = 0;
  const build = async () => {
    const number = ++builds;
    if (number === 1) writeFileSync(app, 'two, and longer');
    const run = async (replaced: AbortSignal) => {
      events.push(`start ${number}`);
      if (number === 2) ended.abort();
      await new Promise((resolve) => replaced.addEventListener('abort', () => setTimeout(resolve, 20)));
      events.push(`end ${number}`);
    };
    return { files: [app], run };
  };
  await develop(app, { build, note: (message) => events.push(message), signal: ended.signal });
  expect(events).toEqual(['start 1', 'end 1', 'start 2', 'end 2']);
});

test('a file that appears just as a build fails for want of it is not missed', { timeout: 20_000 }, async () => {
  const folder = tempFolder({ 'app.ts': 'one' });
  const ended = new AbortController();
  let builds = 0;
  const build = async () => {
    if (++builds === 1) writeFileSync(join(folder, 'new.ts'), 'two');
    else ended.abort();
    throw new UserError('no new.ts');
  };
  await develop(join(folder, 'app.ts'), { build, note: () => undefined, signal: ended.signal });
  expect(builds).toBe(2);
});

test.concurrent.for([
  [['--port', 'COM3'], '--port is for a real board, so it needs --board.'],
  [['--board', 'pico', '--at', '1s press BTN1'], '--at is for the simulator, so it cannot go with --board.'],
] as const)('dev refuses %j', async ([flags, message]) => {
  expect(await runCli(['dev', 'app.ts', ...flags])).toMatchObject({ exitCode: 1, stderr: `error: ${message}\n` });
});
