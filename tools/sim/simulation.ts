/** An application on a simulated board, in virtual time. */
import { setImmediate } from 'node:timers/promises';
import { promiseHooks } from 'node:v8';
import { createContext, runInContext } from 'node:vm';
import type { BoardProfile } from '../../boards/index.ts';
import type { SimulatedKernel } from '../../entries/sim-prelude.ts';
import type { Expiry } from '../../firmware/kernel/observe.ts';
import { VirtualBoard } from '../../hal/mock/virtual-board.ts';
import type { Simulator } from '../../hal/sim/simulator.ts';
import { bundleForHost } from '../build/host.ts';
import { Pins } from './pin-globals.ts';
import type { Wire } from './pin.ts';
import { SerialPort } from './serial-port.ts';
import { BUNDLE_NAME, createErrorDescriber } from './stack.ts';
import { systemGlobals } from './system-globals.ts';
import { timerGlobals } from './timer-globals.ts';

export interface SimulationOptions {
  profile: BoardProfile;
  /** Microseconds since 1970. */
  wallClock: number;
  clockErrorPpm: number;
  /** What the application prints on its console. */
  onPrint(text: string): void;
  onSerial(port: string, text: string): void;
  onPin(wire: Wire): void;
  onExpiry(expiry: Expiry): void;
  /** `description` has a stack that points into the sources. The run goes on, as it would on a board. */
  onUncaught(description: string, name?: string): void;
  /** Called now and then during a long run. */
  onProgress(): void;
  /** The time is up while the application is in a loop that never yields. There is no way back from that, so this must not return. */
  onOverrun(): never;
  /** Whether `command` will be used. It makes the run slower, as the console keeps statistics. */
  console?: boolean;
}

const BUSY_AFTER = 100;
const TURNS_PER_REPORT = 1 << 14;
/** A program that turns the event loop this often at one instant is charged for its turns, so that time passes. */
const FREE_TURNS = 2000;
const TURN_COST = 10_000;
/** With a console the run goes on after an `advance`, so busy code gets this much longer to finish. */
const CONSOLE_GRACE = 60e6;

/** Runs in the sandbox. A global is slow to reach there, so `Math`, which the kernel needs for each expiry, becomes a constant. */
const SETUP = `const { Math } = globalThis;
  globalThis.global = globalThis;
  (now) => {
    globalThis.Date = class extends Date {
      constructor(...parts) { super(...(parts.length ? parts : [now()])); }
      static now() { return now(); }
    };
  }`;

export class Simulation {
  readonly board: VirtualBoard;
  readonly pins: Pins;
  readonly serials: Map<string, SerialPort>;
  /** Set once the hardware watchdog has bitten, which ends the run. */
  watchdogReset = false;

  private readonly options: SimulationOptions;
  private kernel!: SimulatedKernel;
  private describe: (error: unknown) => string = String;
  private start?: () => unknown;
  private end = 0;
  private busySteps = 0;

  constructor(options: SimulationOptions) {
    this.options = options;
    this.board = new VirtualBoard({
      wallClock: options.wallClock,
      clockErrorPpm: options.clockErrorPpm,
      busyAfter: BUSY_AFTER,
      report: (error, name) => this.uncaught(error, name),
      onBusy: () => {
        if (this.board.time > this.end + (options.console ? CONSOLE_GRACE : 0)) options.onOverrun();
        if (++this.busySteps % TURNS_PER_REPORT === 0) options.onProgress();
      },
    });
    this.pins = new Pins(options.profile, this.board, options.onPin);
    this.serials = new Map(
      options.profile.serials.map((name) => [name, new SerialPort((text) => options.onSerial(name, text))]),
    );
    this.serials.set('USB', new SerialPort(options.onPrint));
  }

  /** True microseconds since power-on. */
  get now(): number {
    return this.board.time / this.board.rate;
  }

  /** The true time at which the present `advance` ends. */
  get target(): number {
    return this.end / this.board.rate;
  }

  /** Builds the application. It starts with the first `advance`. */
  async load(app: string): Promise<void> {
    const { code, map } = await bundleForHost({ app, entry: 'entries/sim-prelude.ts' });
    const context = createContext(this.globals());
    runInContext(SETUP, context)(() => this.board.wallClock(true) / 1000);
    this.describe = createErrorDescriber(map);
    this.start = () => runInContext(code, context, { filename: BUNDLE_NAME, displayErrors: false });
  }

  /** Runs `action` from the board's event loop, at a true time since power-on. */
  at(time: number, action: () => void): void {
    this.board.schedule(time * this.board.rate, action);
  }

  /** Runs a console command to its end, in no virtual time, and returns the reply. */
  command(line: string): string {
    let reply = '';
    const step = this.kernel.execute(line);
    for (let text; (text = step()) !== undefined;) reply += text;
    return reply;
  }

  /** Once `signal` is aborted, time stops short of `duration`. */
  async advance(duration: number, signal?: AbortSignal): Promise<void> {
    const { board } = this;
    this.end = board.time + duration * board.rate;
    // Letting promise reactions run costs more than an expiry does, so it is done only when there may be some.
    let promised = true;
    const notice = (): void => void (promised = true);
    const stopNoticing = promiseHooks.createHook({ init: notice, settled: notice });
    const onRejection = (error: unknown): void => this.uncaught(error);
    process.on('unhandledRejection', onRejection);

    let instant = board.time;
    let turnsAtInstant = 0;
    for (let turns = 1, more = true; more && !this.watchdogReset; turns++) {
      if (promised) await setImmediate();
      promised = false;
      more = this.turn() || promised;
      if (turns % TURNS_PER_REPORT === 0) {
        this.options.onProgress();
        if (signal) await setImmediate();
        if (signal?.aborted) this.end = Math.min(this.end, board.time);
      }
      // Under overload the backlog waits for the next `advance`, or the prompt would never come back.
      if (this.options.console && board.time > this.end + 1) break;
      turnsAtInstant = instant === board.time ? turnsAtInstant + 1 : 0;
      if (turnsAtInstant > FREE_TURNS) {
        if (board.time >= this.end) break;
        board.time = Math.min(this.end, board.time + TURN_COST);
      }
      instant = board.time;
    }
    if (!this.watchdogReset) board.time = Math.max(board.time, this.end);
    process.off('unhandledRejection', onRejection);
    stopNoticing();
  }

  /** As on a board, what is due goes before a task, and time passes only when neither is left. */
  private turn(): boolean {
    const { board, start } = this;
    try {
      this.start = undefined;
      if (start) {
        start();
        return true;
      }
      const expired = board.step(Math.min(board.time, this.end));
      return (board.time <= this.end + 1 && board.runJob()) || expired || board.step(this.end);
    } catch (error) {
      this.uncaught(error);
      return true;
    }
  }

  private uncaught(error: unknown, name?: string): void {
    this.options.onUncaught(this.describe(error), name);
  }

  private globals(): Record<string, unknown> {
    const { board, options } = this;
    const tickworkSimulator: Simulator = {
      source: (preempts) => board.source(preempts),
      edgeCounter: (pin, hz) => this.pins.wire(pin).edgeCounter(hz),
      connect: (kernel) => {
        this.kernel = kernel as SimulatedKernel;
        this.kernel.observe(options.onExpiry);
        if (options.console) this.kernel.prepareConsole();
      },
    };
    return {
      ...this.pins.globals(),
      ...Object.fromEntries(this.serials),
      ...timerGlobals(options.profile, board),
      ...systemGlobals(options.profile, board, {
        print: options.onPrint,
        onWatchdogReset: () => (this.watchdogReset = true),
      }),
      tickworkSimulator,
    };
  }
}
