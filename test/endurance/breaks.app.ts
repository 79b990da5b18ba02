/**
 * Timers and tasks that fall due together once a cycle, and a break at a seeded moment in the middle of their work.
 * `start` runs it until that many breaks have been reported.
 *
 * Espruino itself leaves blocks locked when it is broken off inside brackets, a condition or the arguments of a
 * JavaScript function. The callbacks and tasks here have none of those.
 */
import { after, boot, every, sleep, spawn, uptime } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';
import { createRandom } from '../model/random.ts';
import { createStriker } from './strike.ts';

/** In milliseconds. It is longer than a backstop takes to come. */
const CYCLE = 1900;
const PERIOD = CYCLE * 1000;
/** How long before a cycle the tasks that have ended are started again, and the hardware timer is set. */
const AUDIT_LEAD = 650;
const STRIKE_LEAD = 250;
const TIMERS = ['a', 'b', 'c', 'd'];
const WARM_UP = 15;

let tasks: string[];
const strike = createStriker();
/** The calls of each timer and task in this cycle, and whether a break was reported for it. */
const calls = {};
const blamed = {};
/** A chain of one-shots, or a task, may end when it is broken off. The next cycle shows whether it has. */
const mayHaveEnded = { chain: true, one: true, two: true };
const CHAIN = { name: 'chain' };
/** In a typed array, because a variable takes another block once its number is large. */
const tally = new Uint16Array(3);
const [CYCLES, BREAKS, LOST_BY_VICTIMS] = [0, 1, 2];
const faults = {
  lostByOthers: [],
  doubled: [],
  errors: [],
};

const untilNextCycle = () => PERIOD - (uptime() % PERIOD);

function link(): void {
  after(PERIOD - (uptime() % PERIOD), link, CHAIN);
  calls.chain++;
}

async function countCycles(name: string): Promise<void> {
  for (;;) {
    await sleep(PERIOD - (uptime() % PERIOD));
    calls[name]++;
  }
}

function begin(name: string): void {
  if (name === 'chain') after(untilNextCycle(), link, CHAIN);
  else spawn(() => countCycles(name), { name });
}

function onError(error: Error, name?: string): void {
  // Espruino forgets a break that strikes as it skips code, and then misreads the rest.
  if (!/broken off|Got |Unable to assign/.test(error.message)) faults.errors.push(error.message);
  tally[BREAKS]++;
  blamed[name || 'kernel'] = true;
}

/** Closes the books of one cycle, shortly before the next. */
function audit(): void {
  TIMERS.concat(['chain'], tasks).forEach((name) => {
    if (calls[name] > 1) faults.doubled.push(name + ' in cycle ' + tally[CYCLES]);
    if (!calls[name]) {
      if (blamed[name]) tally[LOST_BY_VICTIMS]++;
      else if (mayHaveEnded[name]) begin(name);
      else if (tally[CYCLES]) faults.lostByOthers.push(name + ' in cycle ' + tally[CYCLES]);
    }
    if (name in mayHaveEnded) mayHaveEnded[name] = !!blamed[name];
    calls[name] = blamed[name] = 0;
  });
}

global.start = (wanted: number, seed: number, busyMillis: number, withTasks: boolean): void => {
  const random = createRandom(seed);
  tasks = withTasks ? ['one', 'two'] : [];
  // Espruino makes this class when a break first spoils its parsing.
  new SyntaxError('');
  blamed.kernel = 0;
  const device = E.getConsole();
  // Espruino prints a line for each break, which a slow line would take longer over than the run.
  E.setConsole(null, { force: true });
  boot(ticklessSource(), { onError });
  TIMERS.forEach((name) => every(PERIOD, () => calls[name]++, { name, first: untilNextCycle() }));
  let quietCycles = 0;
  const used = new Uint16Array(4);
  let counts = 0;

  const aim = (): void => strike(untilNextCycle() / 1000 + (random(1000) * busyMillis) / 1000);
  const drive = (): void => {
    audit();
    // RAM is counted after three cycles without a break, when all who had ended are running again.
    const isQuiet = tally[CYCLES] >= WARM_UP && (!counts || tally[BREAKS] >= wanted);
    quietCycles = isQuiet ? quietCycles + 1 : 0;
    if (quietCycles === 4) {
      quietCycles = 0;
      used[counts] = process.memory().usage;
      used[2 + counts++] = E.getSizeOf(global);
    }
    if (counts === 2) {
      E.setConsole(device);
      const [cycles, breaks, lost] = tally;
      return print(
        JSON.stringify({
          cycles,
          breaks,
          lost,
          ...faults,
          growth: used[1] - used[0],
          reachableGrowth: used[3] - used[2],
        }),
      );
    }
    tally[CYCLES]++;
    const millisLeft = untilNextCycle() / 1000;
    setTimeout(drive, millisLeft + CYCLE - AUDIT_LEAD);
    if (!isQuiet) setTimeout(aim, millisLeft - STRIKE_LEAD);
  };
  drive();
};
