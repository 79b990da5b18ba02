import { describe, onTestFinished } from 'vitest';
import type { BoardId } from '../../../boards/index.ts';
import { SCRIPT_DONE } from '../../../tools/emulator/script.ts';
import type { ScriptLocation } from '../../../tools/link/statements.ts';
import type { StackUse } from './board.ts';
import { isAvailable, openBoard, type TargetId, TARGETS } from './targets.ts';

export const EVERY_BOARD = ['linux', 'rp2040', 'pico', 'puck', 'mdbt42q', 'bangle2'] as const;

export interface RunOptions {
  /** By default `flash`. */
  readonly from?: ScriptLocation;
  /** How long to wait for `@done`. By default 30. */
  readonly limitSeconds?: number;
}

export interface Target<Id extends TargetId = TargetId> {
  readonly id: Id;
  /** What to build for. */
  readonly boardId: BoardId;
  /** A fresh board that lasts until the running test ends, with a built program just started if one is given. */
  start(code?: string, options?: RunOptions): ReturnType<typeof openBoard<Id>>;
  /** Runs a built program on a fresh board until it prints `@done`, and gives the lines before that. */
  run(code: string, options?: RunOptions): Promise<{ lines: string[]; stack?: StackUse }>;
}

/** Declares the same suite for each target. It is skipped, under a name that says why, where the target is missing. */
export function describeOn<Id extends TargetId>(
  ids: readonly Id[],
  name: string,
  suite: (target: Target<Id>) => void,
): void {
  for (const id of ids) {
    const { title, variables } = TARGETS[id];
    describe.skipIf(!isAvailable(id))(`${name}, on ${title} (needs ${variables.join(' and ')})`, () =>
      suite(targetFor(id)),
    );
  }
}

function targetFor<Id extends TargetId>(id: Id): Target<Id> {
  async function start(code?: string, { from }: RunOptions = {}) {
    const board = await openBoard(id);
    onTestFinished(() => board.close());
    if (code !== undefined) await board.load(code, from);
    return board;
  }

  async function run(code: string, options: RunOptions = {}) {
    const board = await start(code, options);
    const end = await board.waitFor(SCRIPT_DONE, options.limitSeconds);
    return { lines: board.lines.slice(0, end), stack: await board.stack() };
  }

  return { id, boardId: TARGETS[id].boardId, start: start as Target<Id>['start'], run };
}
