/** The engine in machine code. ../kernel/engine/index.ts is the reference, and says what each export does. */
export {
  callbackOf,
  critical,
  deadlineOf,
  feed,
  firstDeadline,
  inInterrupt,
  isr,
  labelOf,
  lastDeadline,
  modeOf,
  poll,
  setMode,
  sinceOf,
  spanOf,
  timerFrom,
  useClock,
} from './control.ts';
export { addToCounter, countBy, setObserver, setRows } from './counters.ts';
export { isAtLimit } from './pages.ts';
export { attach, detach, dispatch, move, now, quickAfter, quickEvery, restart, start, stop, uptime } from './timers.ts';
export { currentTask, enqueue, mainTask, quickSleep, setCurrentTask, watchTurns, withholdTurns } from './turns.ts';
