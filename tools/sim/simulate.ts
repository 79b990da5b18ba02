/** The simulated board, for a test to drive. */
import { fileURLToPath } from 'node:url';
import { DEFAULT_WALL_CLOCK, microsecondsOf } from '../../hal/mock/mock-hal.ts';
import { findBoard } from '../boards.ts';
import { parseDate } from '../input/date.ts';
import { type Action, checkLevel, checkRate } from './actions.ts';
import { ANY_BOARD } from './any-board.ts';
import { FIRST_CHUNK } from './hardware/flash-memory.ts';
import type { Problem } from './problems.ts';
import { buildProgram, type Program } from './sandbox/program.ts';
import { formatStack } from './sandbox/stack.ts';
import type { SimulatedBoard, SimulateOptions } from './simulated-board.ts';
import { Simulation } from './simulation.ts';
import { findPort, prepareAction } from './stimulus.ts';

function timeOf(date: Date | string): number {
  return typeof date === 'string' ? parseDate(date) : microsecondsOf(date);
}

function checkDuration(duration: number): number {
  if (typeof duration === 'number' && duration >= 0 && duration < Infinity) return duration;
  throw new Error(`tickwork: invalid duration: ${duration}`);
}

/** The stack is the application's, so that a test runner shows the line that went wrong. */
function toError({ message, frames }: Problem, notices: Set<string>): Error {
  const error = new Error([message, ...notices].join('\n'));
  if (frames.length) error.stack = formatStack(String(error), frames, (file) => file);
  return error;
}

class TestBoard implements SimulatedBoard {
  readonly #simulation: Simulation;
  readonly #sent = new Map<string, string>();
  /** They may explain an error, and are shown only with one. */
  readonly #notices = new Set<string>();
  #problems: Problem[] = [];

  constructor(program: Program, options: SimulateOptions) {
    this.#simulation = new Simulation(program, {
      profile: options.board === undefined ? ANY_BOARD : findBoard(options.board),
      wallClock: options.date === undefined ? DEFAULT_WALL_CLOCK : timeOf(options.date),
      clockErrorPpm: options.clockErrorPpm ?? 0,
      devices: options.devices ?? [],
      resumable: true,
      onTransmit: (port, text) => this.#sent.set(port, (this.#sent.get(port) ?? '') + text),
      onNotice: (text) => this.#notices.add(text),
      onProblem: (problem) => {
        this.#problems.push(problem);
        this.#simulation.endEarly();
      },
    });
    for (const [pin, level] of Object.entries(options.pins ?? {})) this.set(pin, level);
    for (const [name, text] of Object.entries(options.storage ?? {})) this.#simulation.hardware.flash.write(name, text);
  }

  get now(): number {
    return this.#simulation.now;
  }

  get output(): string[] {
    const lines = this.sent('USB').split(/\r?\n/);
    return lines.at(-1) ? lines : lines.slice(0, -1);
  }

  async advance(duration: number): Promise<void> {
    await this.#simulation.advance(checkDuration(duration));
    const [problem = this.#simulation.stopped] = this.#problems;
    this.#problems = [];
    if (problem) throw toError(problem, this.#notices);
  }

  async powerCycle(duration = 0): Promise<void> {
    const simulation = this.#simulation;
    checkDuration(duration);
    // What is due at this instant, such as a `setDate`, comes before the cut.
    if (!simulation.stopped) await this.advance(0);
    simulation.stopped = undefined;
    simulation.at(simulation.now, prepareAction(simulation, { kind: 'power-cycle', duration }));
    await this.advance(duration);
  }

  read(pin: string): 0 | 1 {
    return this.#simulation.hardware.wiring.find(pin).read() ? 1 : 0;
  }

  level(pin: string): number {
    return this.#simulation.hardware.wiring.find(pin).level;
  }

  set(pin: string, level: number | boolean): void {
    this.#perform({ kind: 'set', pin, level: checkLevel(Number(level)) });
  }

  press(pin: string): void {
    this.#perform({ kind: 'press', pin });
  }

  wave(pin: string, hz?: number): void {
    this.#perform({ kind: 'wave', pin, hz: hz === undefined ? undefined : checkRate(hz) });
  }

  send(port: string, text: string): void {
    this.#perform({ kind: 'send', port, text: String(text) });
  }

  sent(port: string): string {
    return this.#sent.get(findPort(this.#simulation, port)) ?? '';
  }

  setDate(date: Date | string): void {
    this.#perform({ kind: 'date', date: timeOf(date) });
  }

  readFile(name: string): string | undefined {
    const { flash } = this.#simulation.hardware;
    return flash.read(name) ?? flash.read(name + FIRST_CHUNK);
  }

  #perform(action: Action): void {
    prepareAction(this.#simulation, action)();
  }
}

export async function startBoard(app: string | URL, options: SimulateOptions): Promise<SimulatedBoard> {
  const board = new TestBoard(await buildProgram(typeof app === 'string' ? app : fileURLToPath(app)), options);
  await board.advance(0);
  return board;
}
