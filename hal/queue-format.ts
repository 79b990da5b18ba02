/** The numbers that the kernel and both back ends of its deadline queue agree on. */

/** A handle is `serial * SLOTS + slot`. No serial is zero, so no handle is. */
export const SLOTS = 0x100000;

/** A timer that expires once. The other modes repeat, and say what a missed period does. */
export const ONCE = 0;
export const BURST = 1;
export const SKIP = 2;
export const DELAY = 3;
export type Mode = typeof ONCE | typeof BURST | typeof SKIP | typeof DELAY;

/** The longest slack that a queue stores, about 16 minutes. */
export const MAX_SLACK = 1e9;

/**
 * A deadline is its exact time rounded up to a whole microsecond. A remainder of under 1/64 µs is
 * dropped instead: it is the rounding error of a double, as in three periods of 60 Hz.
 */
export const ROUND_UP = 63 / 64;
