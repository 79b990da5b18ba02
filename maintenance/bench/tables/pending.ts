// What each operation costs as more timers are pending.
import { MARK, type Board } from '../board.ts';
import { costOfStatement, costOfTurn, COUNT, counting, repeated, typicalLateness } from '../methods.ts';
import type { Table } from '../table.ts';

export const PENDING = [0, 10, 100, 500];
const TURNS = 10;
const PERIOD = 50;

/** The operations of one kind of timer, as text. */
interface Dialect {
  imports: string;
  duration(millis: string | number): string;
  after(delay: string, callback: string): string;
  every(period: string, callback: string): string;
  cancel(timer: string): string;
  restart: string;
}

const BUILT_IN: Dialect = {
  imports: '',
  duration: String,
  after: (delay, callback) => `setTimeout(${callback}, ${delay})`,
  every: (period, callback) => `setInterval(${callback}, ${period})`,
  cancel: (timer) => `clearTimeout(${timer})`,
  restart: 'clearTimeout(timer); timer = setTimeout(idle, later);',
};

const TICKWORK: Dialect = {
  imports: "import { after, cancel, every, ms, restart } from 'tickwork';",
  duration: (millis) => `ms(${millis})`,
  after: (delay, callback) => `after(${delay}, ${callback})`,
  every: (period, callback) => `every(${period}, ${callback})`,
  cancel: (timer) => `cancel(${timer})`,
  restart: 'restart(timer);',
};

/** A program that starts each piece of work when the host asks for it. */
function programOf({ imports, duration, after, every, cancel, restart }: Dialect): string {
  return `${imports} ${counting(TURNS)}
    var timer, pending = 0, atOnce = ${duration(0)}, period = ${duration(PERIOD)}, later = ${duration(5000)};
    function idle() {}
    function onExpiry() { ${COUNT} }
    function onTime() { ${MARK}; }
    function hop() { ${COUNT} timer = ${after('atOnce', 'hop')}; }
    global.work = {
      fill: function (count) {
        for (; pending < count; pending++) ${after(duration('3.6e6 + ((pending * 7919) % 1000) * 1000'), 'idle')};
      },
      expiry: function () { left = 3; timer = ${every('period', 'onExpiry')}; },
      hop: function () { left = ${2 * TURNS}; hop(); },
      start: function () { ${repeated(`${cancel(after('later', 'idle'))};`)} },
      restart: function () { timer = ${after('later', 'idle')}; ${repeated(restart)} },
      lateness: function () { ${MARK}; timer = ${every('period', 'onTime')}; },
      stop: function () { if (timer) ${cancel('timer')}; timer = 0; },
    };`;
}

const OPERATIONS: { work: string; label: string; measure(board: Board): number }[] = [
  { work: 'expiry', label: 'Periodic expiry', measure: (board) => costOfTurn(board, TURNS) },
  { work: 'hop', label: 'Zero delay', measure: (board) => costOfTurn(board, TURNS) },
  { work: 'start', label: 'Start and cancel', measure: costOfStatement },
  { work: 'restart', label: 'Restart', measure: costOfStatement },
  { work: 'lateness', label: 'Lateness', measure: (board) => typicalLateness(board, PERIOD, 3) },
];

export const TIME_UNIT = ', ms';

function rowsOf(timers: string, board: Board): string[][] {
  const labels = [...OPERATIONS.map(({ label }) => label + TIME_UNIT), 'Blocks for the pending timers'];
  const columns = PENDING.map((count) => {
    board.ask(`work.fill(${count})`);
    const times = OPERATIONS.map(({ work, measure }) => {
      board.ask(`work.${work}()`);
      const time = measure(board);
      board.ask('work.stop()');
      return time.toFixed(2);
    });
    return { times, blocks: board.blocksInUse() };
  });
  return labels.map((label, index) => [
    timers,
    label,
    ...columns.map(({ times, blocks }) => times[index] ?? `${blocks - columns[0].blocks}`),
  ]);
}

export const pending: Table = {
  name: 'pending',
  headings: ['Timers', 'Measure', ...PENDING.map((count) => `${count} pending`)],
  measurements: [
    { name: 'pending-built-in', run: async (bench) => rowsOf('Built-in', await bench.builtIn(programOf(BUILT_IN))) },
    { name: 'pending-tickwork', run: async (bench) => rowsOf('Tickwork', await bench.tickwork(programOf(TICKWORK))) },
    {
      name: 'pending-portable',
      run: async (bench) => rowsOf('Tickwork, portable', await bench.tickwork(programOf(TICKWORK), true)),
    },
  ],
};
