import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { README_EXAMPLE } from '../support/readme.ts';
import { describeOn } from '../support/targets/index.ts';
import { tempFolder } from '../support/temp-folder.ts';

describeOn(['pico'], "the README's example", (target) => {
  test('runs once it is flashed, and again after a power cycle', async () => {
    const board = await target.start();
    const server = await board.serve();
    const cwd = tempFolder({ 'app.ts': README_EXAMPLE });
    const result = await runCli(['flash', 'app.ts', '--board', 'pico', '--port', server.address], { cwd });
    expect(result, result.stderr).toMatchObject({ exitCode: 0 });
    await server.close();

    /** The time that six toggles take. To count them in a window would depend on where its edges fall. */
    async function timeOfSixBlinks() {
      board.pinChanges.length = 0;
      await board.run(2.5);
      const times = board.pinChanges.filter(({ pin }) => pin === 'B2').map(({ seconds }) => seconds);
      return times[6] - times[0];
    }
    // The firmware smooths its clock, which swings by up to a quarter after flashing and takes four seconds to settle.
    await board.run(5);
    expect(await timeOfSixBlinks()).toBeCloseTo(2, 1);

    await board.powerCycle();
    board.lines.length = 0;
    await board.run(1);
    expect(await timeOfSixBlinks()).toBeCloseTo(2, 1);
    expect(board.lines[await board.waitFor(/^up for/, 10)]).toMatch(/^up for 10\.0\d* s$/);
  });
});
