// What programs do with timers, written once for the built-in timers and once for Tickwork.
import { MARK, type Board } from '../board.ts';
import { costOfStatement, costOfTurn, COUNT, counting, repeated, typicalLateness } from '../methods.ts';
import { millis, type Measurement, type Table } from '../table.ts';

interface Workload {
  name: string;
  label: string;
  builtIn: string;
  tickwork: string;
  portable?: boolean;
  measure(board: Board): number;
}

const TURNS = 30;
const PRELUDE = `${counting(TURNS)} function onExpiry() { ${COUNT} }`;
const IMPORTS = "import { after, cancel, every, ms, restart, sleep, spawn } from 'tickwork';";
const perTurn = (board: Board): number => costOfTurn(board, TURNS);

const THREE_INTERVALS = 'setInterval(onExpiry, 101); setInterval(onExpiry, 149); setInterval(onExpiry, 211);';
const THREE_TIMERS = `
  every(ms(101), onExpiry, { name: 'sample' });
  every(ms(149), onExpiry, { name: 'blink' });
  every(ms(211), onExpiry, { name: 'report' });`;

const WORKLOADS: Workload[] = [
  {
    name: 'expiry',
    label: 'An expiry, with three named periodic timers',
    builtIn: THREE_INTERVALS,
    tickwork: THREE_TIMERS,
    measure: perTurn,
  },
  {
    name: 'console',
    label: 'The same, with the console started',
    builtIn: THREE_INTERVALS,
    tickwork: `import { startConsole } from 'tickwork/console'; startConsole(); ${THREE_TIMERS}`,
    measure: perTurn,
  },
  {
    name: 'zephyr',
    label: 'The same, as Zephyr timers with expiry functions',
    builtIn: THREE_INTERVALS,
    tickwork: `import { K_MSEC, K_TIMER_DEFINE, k_timer_start } from 'tickwork/zephyr';
      for (const period of [101, 149, 211]) k_timer_start(K_TIMER_DEFINE(onExpiry, null), K_MSEC(period), K_MSEC(period));`,
    measure: perTurn,
  },
  {
    name: 'crowd',
    label: 'The same, with 300 more timers pending',
    builtIn: `for (var index = 0; index < 300; index++) setTimeout(onExpiry, 3.6e6 + index); ${THREE_INTERVALS}`,
    tickwork: `for (let index = 0; index < 300; index++) after(ms(3.6e6 + index), onExpiry); ${THREE_TIMERS}`,
    measure: perTurn,
  },
  {
    name: 'chain',
    label: 'A link in a chain of `after(ms(23), link)`',
    builtIn: `function link() { ${COUNT} setTimeout(link, 23); } link();`,
    tickwork: `function link() { ${COUNT} after(ms(23), link); } link();`,
    measure: perTurn,
  },
  {
    name: 'sleep',
    label: 'A turn of `await sleep(ms(23))`, against a promise over `setTimeout`',
    builtIn: `function turn() { ${COUNT} new Promise((resolve) => setTimeout(resolve, 23)).then(turn); } turn();`,
    tickwork: `spawn(async () => { for (;;) { ${COUNT} await sleep(ms(23)); } });`,
    measure: perTurn,
  },
  {
    name: 'start',
    label: 'Starting and cancelling a timer',
    builtIn: repeated('clearTimeout(setTimeout(onExpiry, 5000));'),
    tickwork: `const delay = ms(5000); ${repeated('cancel(after(delay, onExpiry));')}`,
    measure: costOfStatement,
  },
  {
    name: 'restart',
    label: 'Restarting a timer, against `clearTimeout` and `setTimeout`',
    builtIn: `var timer = setTimeout(onExpiry, 5000);
      ${repeated('clearTimeout(timer); timer = setTimeout(onExpiry, 5000);')}`,
    tickwork: `const timer = after(ms(5000), onExpiry); ${repeated('restart(timer);')}`,
    measure: costOfStatement,
  },
  {
    name: 'lateness',
    label: 'The lateness of a periodic timer',
    builtIn: `function onTime() { ${MARK}; } ${MARK}; setInterval(onTime, 50);`,
    tickwork: `function onTime() { ${MARK}; } const period = ms(50); ${MARK}; every(period, onTime);`,
    measure: (board) => typicalLateness(board, 50, TURNS),
  },
];

const SIDE_EFFECTS: Workload[] = [
  {
    name: 'portable',
    label: 'An expiry of one periodic timer, with the portable kernel',
    builtIn: 'setInterval(onExpiry, 50);',
    tickwork: 'every(ms(50), onExpiry);',
    portable: true,
    measure: perTurn,
  },
  {
    name: 'clear',
    label: "The program's own `setTimeout` and `clearTimeout`, beside one periodic timer",
    builtIn: `setInterval(onExpiry, 5000); ${repeated('clearTimeout(setTimeout(onExpiry, 5000));')}`,
    tickwork: `every(ms(5000), onExpiry); ${repeated('clearTimeout(setTimeout(onExpiry, 5000));')}`,
    measure: costOfStatement,
  },
];

function compare({ name, label, builtIn, tickwork, portable, measure }: Workload): Measurement {
  return {
    name,
    async run(bench): Promise<string[][]> {
      const theirs = measure(await bench.builtIn(`${PRELUDE} ${builtIn}`));
      const ours = measure(await bench.tickwork(`${IMPORTS} ${PRELUDE} ${tickwork}`, portable));
      return [[label, millis(theirs), millis(ours), (ours / theirs).toFixed(ours < theirs / 10 ? 3 : 2)]];
    },
  };
}

const HEADINGS = ['Workload', 'Built-in', 'Tickwork', 'Ratio'];

export const workloads: Table = { name: 'workloads', headings: HEADINGS, measurements: WORKLOADS.map(compare) };
export const otherCosts: Table = { name: 'other-costs', headings: HEADINGS, measurements: SIDE_EFFECTS.map(compare) };
