import type { Row } from './format.ts';

/** Returns the next row of a reply, or true if it needs another call to find that. Anything else ends the reply. */
export type Step = () => Row | boolean | void;
