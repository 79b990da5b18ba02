import { expect, test } from 'vitest';
import { findBoard } from '../../tools/boards.ts';
import { buildApp } from '../../tools/build/build.ts';
import { SCENARIOS } from '../support/scenarios.ts';
import { describeOn, EVERY_BOARD } from '../support/targets/index.ts';

/** Espruino's own guard can miss an overflow, so a stack that came this close to its end counts as one. */
const OVERFLOW_MARGIN = 64;

describeOn(EVERY_BOARD, 'the scenarios', (target) => {
  test.for(SCENARIOS)('$name prints its lines', async ({ app, expected }, { annotate }) => {
    // The Web IDE's emulator runs no machine code.
    const { code } = await buildApp({ app, board: findBoard(target.boardId), portable: target.id === 'bangle2' });
    const { lines, stack } = await target.run(code);
    if (stack) await annotate(`deepest stack: ${stack.deepest} of ${stack.size} bytes`);
    expect(lines).toEqual(expected);
    if (stack) expect(stack.deepest).toBeLessThan(stack.size - OVERFLOW_MARGIN);
  });
});
