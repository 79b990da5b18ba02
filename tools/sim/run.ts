/** A simulation as the command line shows it: the application's output on standard output, and the rest on standard error. */
import { setTimeout } from 'node:timers/promises';
import type { BoardProfile } from '../../boards/index.ts';
import type { SimulatedKernel } from '../../entries/sim-prelude.ts';
import { DEFAULT_WALL_CLOCK } from '../../hal/mock/mock-hal.ts';
import { messageOf, UserError } from '../errors.ts';
import type { Recorder } from '../trace/recorder.ts';
import { ANY_BOARD } from './any-board.ts';
import type { Wire } from './hardware/wire.ts';
import { LineBuffers } from './lines.ts';
import { loadDevices } from './load-devices.ts';
import { SimOutput } from './output.ts';
import type { Problem } from './problems.ts';
import { RunLog } from './run-log.ts';
import { buildProgram, type Program } from './sandbox/program.ts';
import { Simulation } from './simulation.ts';
import { scheduleStimulus, startWave } from './stimulus.ts';

/** The board and the world round it, as the command line gives them. */
export interface RunOptions {
  board?: BoardProfile;
  date?: number;
  clockError?: number;
  at?: string[];
  wave?: string[];
  devices?: string;
  pins?: boolean;
}

export interface RunMode {
  /** In a `single` run one `advance` is all. The console keeps statistics, which makes a run slower. */
  pace: 'single' | 'console' | 'real time';
  recorder?: Recorder;
}

/** Host milliseconds between the steps of a run in real time. */
const REAL_TIME_STEP = 20;

/** Builds the application, and starts nothing. */
export async function prepareRun(
  app: string,
  options: RunOptions,
  mode: RunMode = { pace: 'real time' },
): Promise<Run> {
  const { devices = [], files = [] } = options.devices === undefined ? {} : await loadDevices(options.devices);
  const program = await buildProgram(app);
  return new Run({ ...program, files: [...program.files, ...files] }, devices, options, mode);
}

export class Run {
  readonly simulation: Simulation;
  readonly output = new SimOutput();
  readonly log: RunLog;
  /** The absolute paths of the sources. */
  readonly files: string[];

  private readonly options: RunOptions;
  private readonly mode: RunMode;
  private readonly printedLines = new LineBuffers();

  constructor(program: Program, devices: unknown[], options: RunOptions, mode: RunMode) {
    this.files = program.files;
    this.options = options;
    this.mode = mode;
    this.simulation = this.createSimulation(program, devices);
    this.log = new RunLog(this.simulation, this.output);
    for (const wave of options.wave ?? []) startWave(this.simulation, wave);
    for (const stimulus of options.at ?? []) scheduleStimulus(this.simulation, stimulus);
    for (const warning of program.warnings) this.output.note(`warning: ${warning}`);
  }

  /** Keeps virtual time level with the host's clock, until `signal` is aborted or the program is stopped. */
  async inRealTime(signal: AbortSignal): Promise<void> {
    const { simulation } = this;
    const startedAt = performance.now();
    for (let due = 0; !signal.aborted && !simulation.stopped; due = (performance.now() - startedAt) * 1000) {
      if (due >= simulation.now) await simulation.advance(due - simulation.now, signal);
      this.output.settle();
      await setTimeout(REAL_TIME_STEP);
    }
  }

  private createSimulation(program: Program, devices: unknown[]): Simulation {
    const { options, mode } = this;
    try {
      return new Simulation(program, {
        profile: options.board ?? ANY_BOARD,
        wallClock: options.date ?? DEFAULT_WALL_CLOCK,
        clockErrorPpm: options.clockError ?? 0,
        devices,
        resumable: mode.pace !== 'single',
        onTransmit: (port, text) => (port === 'USB' ? this.print(text) : this.log.serial(port, text)),
        onProblem: (problem) => this.showProblem(problem),
        onNotice: (text) => this.log.notice(text),
        onPin: (wire) => this.showPin(wire),
        onKernel: (kernel) => this.observe(kernel),
        onProgress: () => (mode.pace === 'real time' ? this.output.flush() : this.log.progress()),
      });
    } catch (error) {
      if (options.devices === undefined) throw error;
      throw new UserError(`--devices ${JSON.stringify(options.devices)}: ${messageOf(error)}`);
    }
  }

  private print(text: string): void {
    const { recorder } = this.mode;
    this.output.print(text);
    if (recorder)
      for (const line of this.printedLines.add('USB', text)) recorder.recordLine(this.simulation.board.time, line);
  }

  /** In a single run, a program that is still polling when the time is up has done nothing wrong. */
  private showProblem(problem: Problem): void {
    if (problem.kind !== 'overrun' || this.mode.pace !== 'single') this.log.problem(problem);
  }

  private showPin(wire: Wire): void {
    if (this.options.pins) this.log.pin(wire);
    this.mode.recorder?.recordPin(this.simulation.board.time, wire.name, wire.level);
  }

  private observe(kernel: SimulatedKernel): void {
    const { log, simulation } = this;
    const { recorder, pace } = this.mode;
    kernel.observe((expiry) => {
      log.expiries++;
      if (!recorder) return;
      // Uptime begins again at each boot, and a trace has one time axis.
      const { origin } = simulation.board;
      recorder.record({ ...expiry, due: expiry.due + origin, start: expiry.start + origin });
    });
    if (pace === 'console') kernel.prepareConsole();
  }
}
