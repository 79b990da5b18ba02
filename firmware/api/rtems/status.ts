export type rtems_status_code = number;

export const RTEMS_SUCCESSFUL = 0;
export const RTEMS_INVALID_NAME = 3;
export const RTEMS_INVALID_ID = 4;
export const RTEMS_TOO_MANY = 5;
export const RTEMS_TIMEOUT = 6;
export const RTEMS_INVALID_ADDRESS = 9;
export const RTEMS_INVALID_NUMBER = 10;
export const RTEMS_NOT_DEFINED = 11;
export const RTEMS_UNSATISFIED = 13;
export const RTEMS_INCORRECT_STATE = 14;
export const RTEMS_ALREADY_SUSPENDED = 15;
export const RTEMS_INVALID_PRIORITY = 19;
export const RTEMS_INVALID_CLOCK = 20;

/** An out-parameter. Start with `{}`. */
export interface Out<Value> {
  value?: Value;
}

/** By code. One string takes far less RAM than an array. */
const NAMES =
  'SUCCESSFUL,,,INVALID_NAME,INVALID_ID,TOO_MANY,TIMEOUT,,,INVALID_ADDRESS,INVALID_NUMBER,NOT_DEFINED,,UNSATISFIED,INCORRECT_STATE,ALREADY_SUSPENDED,,,,INVALID_PRIORITY,INVALID_CLOCK';

export function rtems_status_text(code: rtems_status_code): string {
  const name = code >= 0 && NAMES.split(',')[code];
  return name ? 'RTEMS_' + name : '?';
}
