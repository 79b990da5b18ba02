/** For the self-test. Only the kernel's own files get the board's back end from `#engine`, and it is an application. */
export { deadlineOf } from '#engine';
