/** The error numbers of Zephyr's C library. A call returns one negated. */
export const EAGAIN = 11;
export const EBUSY = 16;
export const EINVAL = 22;
