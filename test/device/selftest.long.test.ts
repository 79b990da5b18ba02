import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { ALL_OK, statuses } from '../support/selftest-report.ts';
import { describeOn } from '../support/targets/index.ts';

describeOn(['pico-off-usb', 'puck', 'mdbt42q'], 'selftest', (target) => {
  test('passes every check, and starts the saved program again', { timeout: 900_000 }, async () => {
    const board = await target.start('setInterval(function () { print("saved"); }, 200);');
    const server = await board.serve();
    const { exitCode, stdout, stderr } = await runCli([
      'selftest',
      '--board',
      target.boardId,
      '--port',
      server.address,
    ]);
    await server.close();
    expect(stdout, stderr).toContain('native timer');
    expect([exitCode, statuses(stdout)], stdout).toEqual([0, ALL_OK]);
    board.lines.length = 0;
    await board.waitFor('saved');
    expect(await board.ask('require("Storage").list()')).toEqual(['.bootcde']);
  });
});
