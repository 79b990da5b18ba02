import type { Execution } from './execution.ts';
import { loadInterruptible, type Engine } from './interruptible.ts';
import type { ThumbMachine } from './thumb-machine.ts';

const TIMER_SLOTS = 16;
/** What it costs machine code to read the clock. */
const READ_MICROS = 20;

/**
 * The Espruino globals that the HAL uses, in virtual time, with the habits that it has to cope with: ids that are used
 * again, hardware ticks that interrupt between statements, and timer slots that only the event loop frees.
 */
export class FakeEspruino {
  /** Microseconds since power-on. */
  time = 0;
  /** What each statement costs. With zero, no code takes any time. */
  statementMicros = 1;
  /** While this is set, the hardware timer does not tick. */
  timerIsDead = false;
  readonly printed: string[] = [];
  readonly timeouts = new Map<number, { time: number; callback: () => void }>();
  readonly watches = new Map<number, { listener: (edge) => void; irq: boolean }>();
  readonly hardware: ({ time: number; interval: number; fn: () => void; finished?: boolean } | undefined)[] = [];
  readonly globals;
  readonly library;
  readonly machine: ThumbMachine;
  readonly execution: Execution;
  private wallOffset = 1.8e15;
  private interrupted = false;
  private propagates = true;
  /** When the next edge comes to the event loop, and to an interrupt. */
  private wave = { period: Infinity, next: Infinity, nextInterrupt: Infinity };
  private listeners: [string, () => void][] = [];

  constructor(engine: Engine, env = {}) {
    const clearTimeout = (id?: number) => void (id === undefined ? this.timeouts.clear() : this.timeouts.delete(id));
    const timer = {
      add: (task) => this.addHardwareTimer(task),
      remove: (id) => this.removeHardwareTimer(id),
      list: () => this.listHardwareTimers(),
    };
    const builtIns = {
      getTime: () => {
        // Machine code has no statements, and must see time pass too.
        if (engine === 'arm' && this.statementMicros) this.passUninterrupted(this.time + READ_MICROS);
        return (this.time + this.wallOffset) / 1e6;
      },
      setTime: (seconds) => void (this.wallOffset = seconds * 1e6 - this.time),
      setTimeout: (callback, millis, argument) =>
        add(this.timeouts, {
          callback: () => callback(argument),
          time: this.time + Math.floor(Math.max(millis, 0.1) * 1000),
        }),
      clearTimeout,
      clearInterval: clearTimeout,
      changeInterval: (id) => {
        if (!this.timeouts.has(id)) throw new Error('Unknown Interval');
      },
      setWatch: (listener, _pin, { irq }) =>
        add(this.watches, { listener: irq ? this.machine.interruptHandler(listener) : listener, irq: !!irq }),
      clearWatch: (id) => void (id === undefined ? this.watches.clear() : this.watches.delete(id)),
      digitalPulse: () => undefined,
      print: (text) => this.printed.push(text),
      require: () => timer,
      process: {
        prependListener: (event, listener) => (this.globals.process[`#on${event}`] ??= []).unshift(listener),
        removeListener(event, listener) {
          this[`#on${event}`] &&= this[`#on${event}`].filter((other) => other !== listener);
        },
        removeAllListeners: (event) => delete this.globals.process[`#on${event}`],
        memory: () => ({ free: 1e6, total: 2e6, blocksize: 14 }),
        env: { BOARD: 'FAKE', MODULES: 'Storage,timer', ...env },
      },
      E: {
        stopEventPropagation: () => void (this.propagates = false),
        emit: (event) => this.emit(event),
        on: (event, listener) => this.listeners.push([event, listener]),
        removeListener: (event, listener) =>
          (this.listeners = this.listeners.filter(([name, other]) => name !== event || other !== listener)),
      },
    };
    // A global that is deleted uncovers the built-in.
    this.globals = Object.create(builtIns);
    const loaded = loadInterruptible(engine, this.globals, () => this.pass(this.statementMicros));
    ({ library: this.library, machine: this.machine, execution: this.execution } = loaded);
  }

  get runningHardwareTimers(): number {
    return this.hardware.filter((task) => task && !task.finished).length;
  }

  /** The listeners are those of this moment, and they are called from the event loop. */
  emit(event: string): void {
    for (const [name, listener] of this.listeners) if (name === event) queueMicrotask(listener);
  }

  startWave(hz: number): void {
    this.wave = { period: 1e6 / hz, next: this.time + 1e6 / hz, nextInterrupt: this.time + 1e6 / hz };
  }

  /** Loses the next edges, as a full event queue does. */
  dropEdges(count: number): void {
    this.wave.next += count * this.wave.period;
    this.wave.nextInterrupt += count * this.wave.period;
  }

  /** Time passes inside JavaScript, which only the hardware timer interrupts. */
  pass(micros: number): void {
    const end = this.time + micros;
    for (let task; !this.interrupted && (task = this.nextHardwareTimer()) && task.time <= end;) {
      this.passUninterrupted(task.time);
      if (!task.interval) task.finished = true;
      this.interrupted = true;
      task.fn();
      this.interrupted = false;
      // Ticks that come during interrupting code are dropped.
      while (task.interval && task.time <= this.time) task.time += task.interval;
      if (this.time > end) break;
    }
    this.passUninterrupted(end);
  }

  /** Runs the event loop. */
  async idle(micros: number): Promise<void> {
    for (const end = this.time + micros; ;) {
      this.hardware.forEach((task, slot) => task?.finished && (this.hardware[slot] = undefined));
      const [id, timeout] = this.firstTimeout() ?? [];
      const due = Math.min(timeout?.time ?? Infinity, this.wave.next, this.nextHardwareTimer()?.time ?? Infinity);
      if (due > end) return this.passUninterrupted(end);
      this.pass(Math.max(0, due - this.time));
      if (due === this.wave.next) {
        this.wave.next += this.wave.period;
        const edge = { time: (due + this.wallOffset) / 1e6 };
        for (const { listener, irq } of [...this.watches.values()])
          if (!irq) this.execution.fromEventLoop(() => listener(edge));
      } else if (due === timeout?.time && this.timeouts.get(id) === timeout) {
        this.serveTimeout(id);
        for (let reaction = 0; reaction < 16; reaction++) await undefined;
      }
    }
  }

  firstTimeout() {
    return [...this.timeouts].sort(([, one], [, other]) => one.time - other.time).at(0);
  }

  /** Returns whether its callback threw. An exception that no listener takes goes on to the test. */
  serveTimeout(id: number): boolean {
    const timeout = this.timeouts.get(id)!;
    try {
      this.execution.fromEventLoop(timeout.callback);
      return false;
    } catch (error) {
      const listeners = [...(this.globals.process['#onuncaughtException'] ?? [])];
      if (!listeners.length) throw error;
      this.propagates = true;
      for (const listener of listeners) if (this.propagates) this.execution.fromEventLoop(() => listener(error));
      return true;
    } finally {
      if (this.timeouts.get(id) === timeout) this.timeouts.delete(id);
    }
  }

  /** No JavaScript runs, but a watch in machine code sees both edges of each period. */
  private passUninterrupted(end: number): void {
    const { wave } = this;
    for (this.time = Math.max(this.time, end); wave.nextInterrupt <= this.time; wave.nextInterrupt += wave.period) {
      for (const { listener, irq } of this.watches.values()) if (irq) [true, false].forEach(listener);
    }
  }

  private nextHardwareTimer() {
    let first;
    for (const task of this.hardware) if (task && !task.finished && !(first?.time < task.time)) first = task;
    return this.timerIsDead ? undefined : first;
  }

  /** A task that has ended keeps its slot until the event loop runs, or until it is removed once more. */
  private removeHardwareTimer(id: number): void {
    this.hardware[id] = this.hardware[id]?.finished ? undefined : { ...this.hardware[id], finished: true };
  }

  private listHardwareTimers() {
    const list = [];
    this.hardware.forEach((task, id) => {
      if (task) list[id] = { ...task, id, type: 'EXEC', time: (task.time - this.time) / 1000 };
    });
    return list;
  }

  private addHardwareTimer({ fn, time, interval }): number {
    if (time > 51_000) throw new Error('the delay overflows the hardware timer');
    let slot = 0;
    while (this.hardware[slot]) slot++;
    if (slot === TIMER_SLOTS) return -1;
    this.hardware[slot] = { fn, time: this.time + time * 1000, interval: interval * 1000 };
    return slot;
  }
}

/** As in Espruino, an id is one more than the highest in use. */
function add<Value>(table: Map<number, Value>, value: Value): number {
  const id = Math.max(0, ...table.keys()) + 1;
  table.set(id, value);
  return id;
}
