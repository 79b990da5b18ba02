/** An application on a simulated board, in virtual time. */
import { setImmediate } from 'node:timers/promises';
import type { BoardProfile } from '../../boards/index.ts';
import type { SimulatedKernel } from '../../entries/sim-prelude.ts';
import { type BoardEvent, VirtualBoard } from '../../hal/mock/virtual-board.ts';
import type { Simulator } from '../../hal/sim/simulator.ts';
import { Interpreter } from './espruino/interpreter.ts';
import type { Restart } from './espruino/machine.ts';
import { describeGap } from './espruino/not-simulated.ts';
import { Hardware } from './hardware/hardware.ts';
import type { Wire } from './hardware/wire.ts';
import { describeUncaught, type Problem, STOPS } from './problems.ts';
import type { Program } from './sandbox/program.ts';
import { Reactions } from './sandbox/reactions.ts';
import { Realm } from './sandbox/realm.ts';

export interface SimulationOptions {
  profile: BoardProfile;
  /** Microseconds since 1970. */
  wallClock: number;
  clockErrorPpm: number;
  /** The user's fake devices, which are checked here. */
  devices: unknown;
  /** Whether one `advance` may follow another. Busy code then gets time to finish when an `advance` ends. */
  resumable: boolean;
  /** Text that left a serial port. What the application prints leaves `USB`. */
  onTransmit(port: string, text: string): void;
  onProblem(problem: Problem): void;
  onNotice?(text: string): void;
  onPin?(wire: Wire): void;
  /** Called at each start, before the application runs. */
  onKernel?(kernel: SimulatedKernel): void;
  /** Called now and then during a long run. */
  onProgress?(): void;
}

const BUSY_AFTER = 100;
const TURNS_PER_REPORT = 1 << 14;
/** A program that turns the event loop this often at one instant is charged for its turns, so that time passes. */
const FREE_TURNS = 2000;
const TURN_COST = 10_000;
/** How long busy code may run past the end of an `advance` that another may follow. */
const GRACE = 60e6;
/** In loop turns. It brings an endless chain of promises to a stop in a second or two. */
const PROMISE_COST = 40;

export class Simulation {
  readonly board: VirtualBoard;
  readonly hardware: Hardware;
  /** What has ended the run, if anything has. Time stands still from then on. */
  stopped?: Problem;

  private readonly program: Program;
  private readonly options: SimulationOptions;
  private readonly reactions = new Reactions(() => this.interpreter?.realm.spend(PROMISE_COST));
  /** Both are absent while the power is off. */
  private interpreter?: Interpreter;
  private kernel?: SimulatedKernel;
  /** What the next turn does in place of running the program. */
  private transition?: () => void;
  private powerReturns?: BoardEvent;
  private isProgramErased = false;
  private end = 0;
  private busySteps = 0;
  private turnsAtInstant = 0;

  /** The application starts with the first `advance`. */
  constructor(program: Program, options: SimulationOptions) {
    this.program = program;
    this.options = options;
    this.board = new VirtualBoard({
      wallClock: options.wallClock,
      clockErrorPpm: options.clockErrorPpm,
      busyAfter: BUSY_AFTER,
      report: (error, name) => this.uncaught(error, name),
      onBusy: () => this.busyStep(),
    });
    this.hardware = new Hardware(options.profile, this.board, options.devices, (wire) => options.onPin?.(wire));
    this.transition = () => this.start({ cause: 'load' });
  }

  /** True microseconds since the simulation began. */
  get now(): number {
    return this.board.time / this.board.rate;
  }

  /** The true time at which the present `advance` ends. */
  get target(): number {
    return this.end / this.board.rate;
  }

  /** Runs `action` at a true time, whatever the program is doing then. */
  at(time: number, action: () => void): void {
    this.board.scheduleInHardware(time * this.board.rate, action);
  }

  send(port: string, text: string): void {
    this.interpreter?.receive(port, text);
  }

  /** For use in an action of `at`. It ends whatever code is running. */
  cutPower(duration: number): void {
    const { board } = this;
    const powerOn = (): void => this.start({ cause: 'reboot' });
    this.transition = (): void => {
      this.shutDown();
      if (this.powerReturns) board.unschedule(this.powerReturns);
      if (duration === 0) return powerOn();
      this.powerReturns = board.scheduleInHardware(
        board.time + duration * board.rate,
        () => (this.transition = powerOn),
      );
    };
    this.interpreter?.realm.abort();
  }

  /** Runs a console command to its end, in no virtual time. There is no reply while no kernel is running. */
  command(line: string): string | undefined {
    const { kernel, interpreter } = this;
    if (!kernel || !interpreter || interpreter.realm.isHalted) return undefined;
    return this.reactions.during(() => {
      let reply = '';
      interpreter.realm.refuel();
      try {
        const step = kernel.execute(line);
        for (let text; (text = step()) !== undefined;) reply += text;
        this.react();
        return reply;
      } catch (error) {
        // A command can run callbacks, and one of those can end the program.
        if (interpreter.realm.isHalted) return undefined;
        throw error;
      }
    });
  }

  /** Once `signal` is aborted, time stops short of `duration`. */
  async advance(duration: number, signal?: AbortSignal): Promise<void> {
    const { board } = this;
    this.end = board.time + duration * board.rate;
    this.turnsAtInstant = 0;
    while (this.reactions.during(() => this.runTurns(TURNS_PER_REPORT))) {
      this.options.onProgress?.();
      if (signal) await setImmediate();
      if (signal?.aborted) this.endEarly();
    }
    if (!this.stopped) board.time = Math.max(board.time, this.end);
  }

  /** Ends the present `advance` at this instant. */
  endEarly(): void {
    this.end = Math.min(this.end, this.board.time);
  }

  /** Returns whether there is more to do. */
  private runTurns(count: number): boolean {
    const { board } = this;
    for (let turn = 0; turn < count; turn++) {
      const instant = board.time;
      if (this.stopped || !this.guardedTurn()) return false;
      // Under overload the backlog waits for the next `advance`, or this one would never end.
      if (this.options.resumable && board.time > this.end + 1 && !this.transition) return false;
      this.turnsAtInstant = instant === board.time ? this.turnsAtInstant + 1 : 0;
      if (this.turnsAtInstant <= FREE_TURNS) continue;
      if (board.time >= this.end) return false;
      board.time = Math.min(this.end, board.time + TURN_COST);
    }
    return true;
  }

  private guardedTurn(): boolean {
    let didWork = true;
    this.interpreter?.realm.refuel();
    try {
      didWork = this.turn();
    } catch (error) {
      this.uncaught(error);
    }
    this.react();
    return didWork;
  }

  private react(): void {
    if (this.interpreter) this.reactions.run(this.interpreter.realm, this.unhandledRejection);
  }

  /** As on a board, what is due goes before a task, and time passes only when neither is left. */
  private turn(): boolean {
    const { board, transition } = this;
    if (transition) {
      this.transition = undefined;
      transition();
      return true;
    }
    const expired = board.step(Math.min(board.time, this.end));
    const ranJob = board.time <= this.end + 1 && board.runJob();
    return ranJob || expired || board.step(this.end);
  }

  private busyStep(): void {
    if (this.board.time > this.end + (this.options.resumable ? GRACE : 0)) this.stop('overrun', new Error());
    this.interpreter?.realm.refuel();
    if (++this.busySteps % TURNS_PER_REPORT === 0) this.options.onProgress?.();
  }

  private start(how: Restart): void {
    this.shutDown();
    if (how.cause === 'reboot') this.board.setWallClock(0);
    const interpreter = (this.interpreter = this.createInterpreter());
    if (how.cause === 'reset') this.isProgramErased ||= how.erasesProgram;
    else if (how.cause === 'load' && how.file !== undefined) interpreter.boot(this.hardware.flash.read(how.file) ?? '');
    else if (!this.isProgramErased) interpreter.boot(this.program.script);
  }

  private shutDown(): void {
    this.interpreter?.shutDown();
    this.interpreter = this.kernel = undefined;
  }

  private createInterpreter(): Interpreter {
    const { hardware, options } = this;
    const realm: Realm = new Realm((place) => this.stop('endless loop', place));
    const interpreter = new Interpreter({
      hardware,
      realm,
      outlets: {
        transmit: options.onTransmit,
        notice: (text) => options.onNotice?.(text),
        watchdogBites: () => this.stop('watchdog'),
        restart: (how) => {
          this.transition = () => this.start(how);
          return realm.abort();
        },
      },
    });
    realm.global.tickworkSimulator = {
      source: (preempts) => this.board.source(preempts),
      edgeCounter: (pin, hz) => interpreter.pins.port(pin).wire.edgeCounter(hz),
      forwardHandles: (cancel) => (interpreter.cancelHandle = cancel),
      connect: (kernel) => {
        this.kernel = kernel as SimulatedKernel;
        options.onKernel?.(this.kernel);
      },
    } satisfies Simulator;
    return interpreter;
  }

  /** Ends the run from inside the program. */
  private stop(kind: keyof typeof STOPS, place?: Error): never {
    this.stopped = { kind, message: STOPS[kind], frames: this.program.framesOf(place) };
    this.options.onProblem(this.stopped);
    return this.interpreter!.realm.abort();
  }

  private readonly unhandledRejection = (reason: unknown): void => this.uncaught(reason, undefined, true);

  /** A listener of the program's own takes the error first. If that throws too, its own error is reported. */
  private uncaught(error: unknown, name?: string, wasRejection = false): void {
    const { interpreter } = this;
    if (interpreter?.realm.isHalted) return;
    try {
      if (!describeGap(error) && interpreter?.offerError(error, wasRejection)) return;
      this.report(error, name);
    } catch (second) {
      if (!interpreter?.realm.isHalted) this.report(second);
    }
  }

  private report(error: unknown, name?: string): void {
    this.options.onProblem({ ...describeUncaught(error, name), frames: this.program.framesOf(error) });
  }
}
