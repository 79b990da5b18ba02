import type { BoardProfile } from '../../boards/index.ts';
import type { Repl } from '../link/repl.ts';
import type { Identity } from './identify.ts';

/** Where `flash` tells of its work. */
export interface Reporter {
  note(message: string): void;
  progress(activity: string, fraction: number): void;
}

/** A board that has answered and is the right one. */
export interface Target {
  readonly board: BoardProfile;
  readonly identity: Identity;
  readonly repl: Repl;
  readonly reporter: Reporter;
}
