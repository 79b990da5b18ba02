import type { BoardProfile } from '../../boards/index.ts';

export interface Target {
  board: BoardProfile;
  /** Uses the TypeScript back ends on an ARM board too. */
  portable?: boolean;
  /** With false, the application keeps its names and gets a line for each statement. */
  minify?: boolean;
}

export function usesNativeCore({ board, portable }: Target): boolean {
  return board.arch === 'arm' && !portable;
}
