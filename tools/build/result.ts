import type { Place } from './errors.ts';

/** A module that a program requires, and that is not in its script. */
export interface BoardModule {
  name: string;
  /** Where it is first required. */
  place: Place;
}

/** What a build gives, for a board and for the simulator alike. */
export interface Bundle {
  code: string;
  /** The source map of `code`, as JSON. Its sources are absolute paths, and its `ignoreList` marks Tickwork's own. */
  map: string;
  warnings: string[];
  /** What the board must supply, from its firmware or from Storage. */
  boardModules: BoardModule[];
  /** The absolute paths of the application's source files. */
  files: string[];
}

/** A build for a board. Its code is one statement, in ASCII. */
export interface BuildResult extends Bundle {
  /** Expressions that each give a function, and run nothing. `code` is `startStatement(parts)`. */
  parts: string[];
}
