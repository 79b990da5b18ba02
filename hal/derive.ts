import type { Hal } from './hal.ts';

/** A source that differs from `base` in the given members, and leaves the rest to it. @seldom */
export function derive(base: Hal, members: Partial<Hal>): Hal {
  return Object.assign({}, base, members);
}
