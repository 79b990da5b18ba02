import { expect, test } from 'vitest';
import { editUnderDev } from '../support/dev-session.ts';
import { describeOn } from '../support/targets/index.ts';

describeOn(['linux', 'rp2040'], 'dev --board', (target) => {
  test('runs each save from RAM, and leaves Storage alone', async () => {
    const board = await target.start();
    const server = await board.serve();
    // For code in RAM, the Linux interpreter prints nothing by which a frame could be placed.
    const hasPositions = target.id !== 'linux';
    await editUnderDev(['--board', target.boardId, '--port', server.address], { hasPositions });
    await server.close();
    expect(await board.ask('require("Storage").list()')).toEqual([]);
  });
});
