/** Breaks execution off, as Ctrl-C or a full RAM does, at each place in turn, and looks at what is left running. */
import { expect } from 'vitest';
import { FakeEspruino } from '../support/fake-espruino.ts';
import type { Engine } from '../support/interruptible.ts';

const PERIOD = 100_000;
/** The portable kernel's second timeout comes within this long. */
const RECOVERY = 500_000;
const WAVE_HZ = 100;

const idle = () => undefined;

function fail(): never {
  throw new Error('expected');
}

/** A task that counts its rounds. */
function spawnLoop(k, delay: number) {
  const loop = { rounds: 0, id: 0 };
  const round = (first?: number) => k.sleep(first ?? PERIOD).then(() => (loop.rounds++, round()));
  loop.id = k.spawn(() => round(delay));
  return loop;
}

function countCalls(start: (callback: () => void) => number) {
  const counter = { calls: 0, timer: 0 };
  counter.timer = start(() => void counter.calls++);
  return counter;
}

/** Each makes the call that is broken off. `own` is a periodic timer, and `task` a task, that it may spoil. */
const CALLS = {
  after: (k) => k.after(5000, idle),
  'after, until the queue grows': (k) => [1, 2, 3, 4, 5].forEach((delay) => k.after(delay * 1000, idle, { name: 'n' })),
  every: (k) => k.every(3 * PERIOD, idle, { first: 5000, slack: 5 }),
  at: (k) => k.at(new Date(k.timeOfDay().getTime() + 30), idle),
  cancel: (k, own) => k.cancel(own),
  restart: (k, own) => k.restart(own),
  retime: (k, own) => k.retime(own, 2 * PERIOD),
  'pause and resume': (k, own) => k.pause(own) && k.resume(own),
  uptime: (k) => k.uptime(),
  isr: (k, own) => k.isr(() => k.restart(own)),
  sleep: (k) => void k.sleep(5000),
  spawn: (k) => k.spawn(idle),
  cancelTask: (k, _own, task) => k.cancelTask(task),
  // A limit that came would reject a promise which the break has left with no listener.
  withTimeout: (k) => void k.withTimeout(3.6e9, () => k.sleep(9000)).catch(idle),
};

/** What is broken off: one of the calls, or the pass and the turns that serve two tasks and four timers, one of which throws. */
export const SCENES = [...Object.keys(CALLS), 'a pass and its turns'];

function functionsIn(stack: string): string {
  return [...stack.matchAll(/at (\S+) \(evalmachine.*?:(\d+)/g)].map(([, name, line]) => `${name}:${line}`).join(' < ');
}

class Trial {
  readonly board: FakeEspruino;
  private readonly source: string;

  constructor(engine: Engine, source: string) {
    this.board = new FakeEspruino(engine);
    this.source = source;
    if (source === 'pinSource') this.board.startWave(WAVE_HZ);
  }

  /** Returns whether there was such a place. */
  async run(scene: string, place: number): Promise<boolean> {
    const { board } = this;
    const k = board.library;
    const errors: string[] = [];
    k.boot(k[this.source]({ pin: 2, hz: WAVE_HZ }), { onError: (error) => errors.push(error.message) });
    const isPass = !(scene in CALLS);
    const due = isPass ? 20_000 : PERIOD;
    const own = k.every(PERIOD, idle, { first: PERIOD / 2 });
    const task = k.spawn(() => k.sleep(PERIOD / 2));
    const periodic = countCalls((callback) => k.every(PERIOD, callback, { first: due }));
    const once = [due, due, 2 * PERIOD].map((delay) => countCalls((callback) => k.after(delay, callback)));
    const loops = [due, due, 2 * PERIOD].map((delay) => spawnLoop(k, delay));
    if (isPass) k.after(due, fail);
    await this.pass(10_000);

    let places = 0;
    let stack = '';
    board.execution.shouldBreak = () => places++ === place && !!(stack = new Error().stack!);
    if (isPass) await this.pass(30_000);
    else board.execution.fromEventLoop(() => CALLS[scene](k, own, task));
    board.execution.shouldBreak = () => false;
    await this.pass(RECOVERY);

    const late = countCalls((callback) => k.after(1000, callback));
    loops.push(spawnLoop(k, 1000));
    const before = loops.map(({ rounds }) => rounds);
    await this.pass(1.5 * PERIOD);
    const stuck = loops.map(({ rounds }, index) => Number(rounds === before[index]));
    const lost = [...once, late].map(({ calls }) => 1 - calls);
    const callsLost = 1 + Math.floor((k.uptime() - due) / PERIOD) - periodic.calls;
    const where = `broken off at place ${place}, in ${functionsIn(stack) || 'machine code'}`;
    // The one callback or task that was being served may be lost, and nothing else.
    const losses = [lost[0], lost[1], stuck[0], stuck[1], callsLost].filter(Boolean);
    expect(losses, where).toEqual(isPass && losses.length && places > place ? [1] : []);
    expect({ lost: lost.slice(2), stuck: stuck.slice(2) }, where).toEqual({ lost: [0, 0], stuck: [0, 0] });
    expect(
      errors.filter((message) => !/broken off|expected/.test(message)),
      where,
    ).toEqual([]);

    k.shutdown();
    await board.idle(1000);
    const held = [board.machine.locked, board.timeouts.size, board.watches.size, board.runningHardwareTimers];
    expect(held, where).toEqual([[], 0, 0, 0]);
    return places > place;
  }

  private async pass(micros: number): Promise<void> {
    const { board } = this;
    const k = board.library;
    if (this.source !== 'manualSource') return board.idle(micros);
    for (let left = micros; left > 0; left -= 10_000) {
      board.execution.fromEventLoop(() => k.isr(() => k.BX_TimerTick(10_000)));
      await board.idle(10_000);
    }
  }
}

/** Tries every place, or with `stride`, one in that many. */
export async function expectToOutliveBreaks(engine: Engine, source: string, scene: string, stride = 1): Promise<void> {
  const trial = new Trial(engine, source);
  let place = 0;
  while (await trial.run(scene, place)) place += stride;
  // The machine code's `cancel` neither calls nor allocates.
  if (engine !== 'arm' || scene !== 'cancel') expect(place).toBeGreaterThan(0);
}
