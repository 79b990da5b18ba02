import type { Plugin } from 'rollup';
import { BOARDS, type BoardId } from '../../boards/index.ts';
import { boardPlugin } from './board-plugin.ts';
import { BuildError } from './errors.ts';

export interface TickworkOptions {
  board: BoardId;
  /** Uses the TypeScript queue and edge counter on an ARM board too. */
  portable?: boolean;
  /** With false, the application keeps its names and gets a line for each statement. */
  minify?: boolean;
}

/** Makes Rollup's input an application for a board: the output is the script that `tickwork build` writes. */
export function tickwork(options: TickworkOptions): Plugin {
  const board = BOARDS.find(({ id }) => id === options?.board);
  if (!board) {
    const ids = BOARDS.map(({ id }) => id).join(', ');
    throw new BuildError(
      `The tickwork plug-in's "board" is ${JSON.stringify(options?.board)}. It must be one of: ${ids}.`,
    );
  }
  return boardPlugin({ board, portable: options.portable, minify: options.minify });
}

export default tickwork;
