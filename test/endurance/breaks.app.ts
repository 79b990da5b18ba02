/**
 * Timers and tasks that fall due together once a cycle, and a break at a seeded moment in the middle of their work.
 * `start` runs it until that many breaks have been reported.
 */
import { after, boot, every, sleep, spawn, uptime } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';
import { createRandom } from '../model/random.ts';
import { createStriker } from './strike.ts';

/** In milliseconds. It is longer than the portable engine takes to notice a break. */
const CYCLE = 1200;
const PERIOD = CYCLE * 1000;
const TIMERS = ['a', 'b', 'c', 'd'];
const WARM_UP = 15;

let tasks: string[];
const strike = createStriker();
const random = createRandom(10);
/** The calls of each timer and task in this cycle, and whether a break was reported for it. */
const calls = {};
const blamed = {};
const lives = { chain: 0, one: 0, two: 0 };
const totals = {
  cycles: 0,
  breaks: 0,
  lost: 0,
  lostByOthers: 0,
  tasksLostSilently: 0,
  doubled: [],
  errors: [],
  usage: [],
};

const untilNextCycle = () => PERIOD - (uptime() % PERIOD);

/** A chain of one-shots, or a task, ends when it is broken off, and is started again. One that has lived after all then leaves. */
function begin(name: string): void {
  const own = ++lives[name];
  const link = () => after(untilNextCycle(), () => own === lives[name] && (link(), calls[name]++), { name });
  const task = async () => {
    for (await sleep(untilNextCycle()); own === lives[name]; await sleep(untilNextCycle())) calls[name]++;
  };
  if (name === 'chain') link();
  else spawn(task, { name });
}

function onError(error: Error, name?: string): void {
  if (!/broken off/.test(error.message)) totals.errors.push(error.message);
  totals.breaks++;
  blamed[name] = true;
}

/** Closes the books of one cycle, shortly before the next. */
function audit(): void {
  TIMERS.concat(['chain'], tasks).forEach((name) => {
    const isLost = totals.cycles > 0 && !calls[name];
    if (calls[name] > 1) totals.doubled.push(name + (blamed[name] ? ', blamed' : ''));
    if (isLost) totals[blamed[name] ? 'lost' : tasks.indexOf(name) < 0 ? 'lostByOthers' : 'tasksLostSilently']++;
    if (name in lives && (isLost || blamed[name] || !totals.cycles)) begin(name);
    calls[name] = blamed[name] = 0;
  });
}

global.start = (wanted: number, busyMillis: number, withTasks: boolean): void => {
  tasks = withTasks ? ['one', 'two'] : [];
  const device = E.getConsole();
  // Espruino prints a line for each break, which a slow line would take longer over than the run.
  E.setConsole(null, { force: true });
  boot(ticklessSource(), { onError });
  TIMERS.forEach((name) => every(PERIOD, () => calls[name]++, { name, first: untilNextCycle() }));
  let quietCycles = 0;

  const drive = (): void => {
    audit();
    // RAM is counted after two cycles without a break, when those who were replaced have left.
    const isQuiet = totals.cycles >= WARM_UP && (!totals.usage.length || totals.breaks >= wanted);
    quietCycles = isQuiet ? quietCycles + 1 : 0;
    if (quietCycles % 4 === 3) totals.usage.push(process.memory().usage);
    if (totals.usage.length === 2) {
      E.setConsole(device);
      return print(JSON.stringify(totals));
    }
    totals.cycles++;
    setTimeout(drive, untilNextCycle() / 1000 + CYCLE - 250);
    if (!isQuiet) strike(untilNextCycle() / 1000 + (random(1000) * busyMillis) / 1000);
  };
  drive();
};
