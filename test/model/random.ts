/** Returns a whole number from 0 up to, but not including, `limit`. */
export type Random = (limit: number) => number;

/** A xorshift generator, which gives the same numbers on Node and on Espruino. */
export function createRandom(seed: number): Random {
  let state = seed | 0 || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 1) % limit;
  };
}
