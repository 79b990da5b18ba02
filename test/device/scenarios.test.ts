import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { describeOnDevices } from '../support/devices.ts';
import { SCENARIOS } from '../support/scenarios.ts';

describeOnDevices('the scenarios', (device) => {
  test.for(SCENARIOS)('$name prints its lines', async ({ app, expected }) => {
    const { code } = await buildApp({ app, board: findBoard(device.boardId) });
    expect(await device.run(code, { from: 'flash', limitSeconds: 30 })).toEqual(expected);
  });
});
