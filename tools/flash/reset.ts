import type { Target } from './target.ts';

/** A clock that reads earlier than this has not been set since the board got power. */
const EARLIEST_SET_CLOCK_SECONDS = Date.UTC(2020, 0, 1) / 1000;

const FEEDER_GLOBAL = 'global.__tickworkFeeder';
/** A watchdog that the old program started outlives `reset()`, and would restart the board in mid-upload. */
export const START_FEEDING = `${FEEDER_GLOBAL}=setInterval(E.kickWatchdog,50)`;
/** Leaves the watchdog to the next program. `load()` does this by itself. */
export const STOP_FEEDING = `clearInterval(${FEEDER_GLOBAL});delete ${FEEDER_GLOBAL};`;

/** Stops the running program. Time-of-day timers need a date, so a board that has none gets this machine's. */
export async function resetBoard({ repl, reporter }: Target): Promise<void> {
  await repl.restart('E.kickWatchdog();reset()');
  await repl.evaluate(START_FEEDING);
  if ((await repl.evaluate<number>('getTime()')) >= EARLIEST_SET_CLOCK_SECONDS) return;
  await repl.evaluate(`setTime(${Date.now() / 1000})`);
  reporter.note("The board's clock was not set, and now has this machine's time");
}
