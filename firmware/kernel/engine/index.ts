/** The engine in TypeScript. firmware/native/index.ts exports the same names. */
export { addToCounter, countBy, setObserver, setRows } from './counters.ts';
export { attach, detach, feed, useClock } from './source.ts';
export { critical, dispatch, inInterrupt, isr, lastDeadline, now, poll } from './pass.ts';
export {
  callbackOf,
  deadlineOf,
  firstDeadline,
  labelOf,
  modeOf,
  setMode,
  sinceOf,
  spanOf,
  timerFrom,
} from './inspect.ts';
export { isAtLimit } from './table.ts';
export { move, quickAfter, quickEvery, restart, start, stop, uptime } from './timers.ts';
export { currentTask, enqueue, mainTask, quickSleep, setCurrentTask, watchTurns, withholdTurns } from './turns.ts';
