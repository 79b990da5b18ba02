// How well time is kept: drift, a busy program, an outside clock, calibration and slack.
import type { Bench } from '../bench.ts';
import { MARK, type Board } from '../board.ts';
import { latenessOfCalls } from '../methods.ts';
import { millis, type Table } from '../table.ts';

const WAVE_PIN = 2;
/** While this pin is high, the host holds the wave still, so that the count is known at the moment of a read. */
const HOLD_PIN = 3;
const CRYSTAL_HZ = 32768;
/** The outside signals run this much faster than the board believes, so that following the board would show. */
const OFF_RATE = 1.01;

const ON_TIME = `function onTime() { ${MARK}; }`;
const BLOCK = 'function block(seconds) { for (var end = getTime() + seconds; getTime() < end; ); }';

/** What a 60 Hz timer gains on the clock that it runs from, by its least lateness in two seconds, 9 s apart. */
function driftOf(board: Board): string {
  const lateness = latenessOfCalls(board, 1000 / 60, 660);
  const gainedMillis = Math.min(...lateness.slice(60, 120)) - Math.min(...lateness.slice(600));
  const secondsADay = (gainedMillis / 9000) * 86400;
  return `${Math.abs(secondsADay).toFixed(1)} s a day`;
}

async function measureDrift(bench: Bench): Promise<string[][]> {
  const theirs = await bench.builtIn(`${ON_TIME} ${MARK}; setInterval(onTime, 1000 / 60);`);
  const ours = await bench.tickwork(`import { every, hz } from 'tickwork'; ${ON_TIME} ${MARK}; every(hz(60), onTime);`);
  return [["The drift of a 60 Hz timer from the board's clock", driftOf(theirs), driftOf(ours)]];
}

async function measureBusyLateness(bench: Bench): Promise<string[][]> {
  const program = (start: string): string =>
    `${ON_TIME} ${BLOCK} setTimeout(function () { ${MARK}; ${start}; block(0.5); }, 200);`;
  const worst = (board: Board): string => millis(Math.max(...latenessOfCalls(board, 20, 24)));
  const theirs = await bench.builtIn(program('setInterval(onTime, 20)'));
  const ours = await bench.tickwork(`
    import { boot, every, ms } from 'tickwork';
    import { nativeTimerSource } from 'tickwork/hal';
    boot(nativeTimerSource());
    const period = ms(20);
    ${program('every(period, onTime)')}`);
  const label = 'The worst lateness of a 20 ms timer during a busy loop of 500 ms';
  return [[label, worst(theirs), `${worst(ours)}, with \`nativeTimerSource\``]];
}

/** Runs a crystal's wave except while the board holds it. Gives the answer, and the edges between the last two holds. */
function askWithWave(board: Board, expression: string): { answer: number; edges: number } {
  const { emulator } = board;
  const startWave = (): ReturnType<typeof emulator.squareWave> =>
    emulator.squareWave({ pin: WAVE_PIN, hz: CRYSTAL_HZ * OFF_RATE });
  emulator.runUntilReady();
  let wave = startWave();
  let edges = 0;
  emulator.onPinChange((pin, isHigh) => {
    if (pin !== HOLD_PIN) return;
    wave.stop();
    if (isHigh) edges = wave.risingEdges;
    else wave = startWave();
  });
  const answer = board.ask(expression);
  return { answer, edges };
}

async function measurePin(bench: Bench): Promise<string[][]> {
  const theirs = await bench.builtIn(`${BLOCK}
    global.edges = 0;
    global.count = function () {
      setWatch(function () { global.edges++; }, D${WAVE_PIN}, { repeat: true, edge: 'rising' });
      D${HOLD_PIN}.set(); D${HOLD_PIN}.reset();
      block(1);
      D${HOLD_PIN}.set();
    };`);
  const sent = askWithWave(theirs, 'count()').edges;
  theirs.emulator.run(1e6);
  const ours = await bench.tickwork(`
    import { boot, uptime } from 'tickwork';
    import { pinSource } from 'tickwork/hal';
    ${BLOCK}
    function uptimeAtRest() {
      D${HOLD_PIN}.set();
      uptime();
      const time = uptime();
      D${HOLD_PIN}.reset();
      return time;
    }
    global.count = () => {
      boot(pinSource({ pin: D${WAVE_PIN}, hz: ${CRYSTAL_HZ} }));
      block(0.2);
      const before = uptimeAtRest();
      block(1);
      return ((uptimeAtRest() - before) * ${CRYSTAL_HZ}) / 1e6;
    };`);
  const { answer, edges } = askWithWave(ours, 'count()');
  const label = 'The edges of a 32,768 Hz signal that are counted during a busy loop of 1 s';
  return [[label, `${theirs.ask('edges')} of ${sent}`, `${answer.toFixed(0)} of ${edges}`]];
}

async function measureDiscipline(bench: Bench): Promise<string[][]> {
  const board = await bench.tickwork(`
    import { discipline, getTrim } from 'tickwork/hal';
    discipline({ pin: D${WAVE_PIN}, hz: 1 });
    global.trim = getTrim;`);
  board.emulator.run(1e6);
  const wave = board.emulator.squareWave({ pin: WAVE_PIN, hz: OFF_RATE });
  board.emulator.run(60e6 / OFF_RATE);
  wave.stop();
  const error = Math.abs((1 + board.ask('trim()') / 1e6) / OFF_RATE - 1) * 1e6;
  const label = 'The error of a clock that is 1 % off, after a minute of a 1 Hz reference';
  return [[label, 'It is not corrected.', `${error.toFixed(2)} parts per million`]];
}

async function measureSlack(bench: Bench): Promise<string[][]> {
  // Steps of the golden ratio give periods with no common factor.
  const periods = Array.from({ length: 20 }, (_, index) => 1000 + 4000 * (((index + 1) * 0.6180339887) % 1));
  const wakeUpsOf = (board: Board): string => {
    board.emulator.run(1e6);
    const times = board.waitForMarks(400).map(({ time, awake }) => time - awake);
    // Between two calls of one wake-up, the processor has not slept.
    return `${1 + times.filter((asleep, index) => asleep - times[index - 1] > 0.01).length}`;
  };
  const forEachPeriod = (start: string): string =>
    `${ON_TIME} ${JSON.stringify(periods)}.forEach((period) => ${start});`;
  const theirs = await bench.builtIn(forEachPeriod('setInterval(onTime, period)'));
  const ours = await bench.tickwork(
    `import { every, ms } from 'tickwork'; ${forEachPeriod('every(ms(period), onTime, { slack: ms(period / 5) })')}`,
  );
  const label = 'The wake-ups for 400 expiries of 20 timers of 1 to 5 s';
  return [[label, wakeUpsOf(theirs), `${wakeUpsOf(ours)}, with 20 % slack`]];
}

export const timekeeping: Table = {
  name: 'timekeeping',
  headings: ['Measure', 'Built-in', 'Tickwork'],
  measurements: [
    { name: 'drift', run: measureDrift },
    { name: 'busy', run: measureBusyLateness },
    { name: 'pin', run: measurePin },
    { name: 'discipline', run: measureDiscipline },
    { name: 'slack', run: measureSlack },
  ],
};
