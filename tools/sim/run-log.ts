/** Tells the user, on standard error, what a simulation does and did. */
import { formatDuration } from '../../firmware/console/format.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import type { Wire } from './hardware/wire.ts';
import { LineBuffers } from './lines.ts';
import type { SimOutput } from './output.ts';
import type { Problem } from './problems.ts';
import { formatStack } from './sandbox/stack.ts';
import type { Simulation } from './simulation.ts';

const ERRORS_SHOWN = 10;
/** Host milliseconds between progress lines. */
const PROGRESS_ON_TERMINAL = 200;
const PROGRESS_IN_FILE = 2000;

export class RunLog {
  expiries = 0;

  private errors = 0;
  private readonly gaps = new Set<string>();
  private readonly notices = new Set<string>();
  private readonly simulation: Simulation;
  private readonly output: SimOutput;
  private readonly serialLines = new LineBuffers();
  private readonly startedAt = performance.now();
  private progressAt = this.startedAt;

  constructor(simulation: Simulation, output: SimOutput) {
    this.simulation = simulation;
    this.output = output;
  }

  /** Whether the application threw, or met something that is not simulated. */
  get hasErrors(): boolean {
    return this.errors + this.gaps.size > 0;
  }

  event(text: string): void {
    this.output.note(`[${(this.simulation.now / 1e6).toFixed(6)}s] ${text}`);
  }

  serial(port: string, text: string): void {
    for (const line of this.serialLines.add(port, text)) this.event(`${port}: ${printable(line)}`);
  }

  pin({ name, level, pwmHz }: Wire): void {
    this.event(`${name} = ${level}${pwmHz === undefined ? '' : ` at ${pwmHz}Hz`}`);
  }

  /** Each is shown once. */
  notice(text: string): void {
    if (!this.notices.has(text)) this.event(text);
    this.notices.add(text);
  }

  problem({ kind, message, frames }: Problem): void {
    if (kind === 'error' && ++this.errors > ERRORS_SHOWN) return;
    if (kind === 'gap' && this.gaps.has(message)) return;
    if (kind === 'gap') this.gaps.add(message);
    this.event(formatStack(message.split('\n').map(printable).join('\n'), frames));
  }

  progress(): void {
    this.output.flush();
    if (performance.now() - this.progressAt < (process.stderr.isTTY ? PROGRESS_ON_TERMINAL : PROGRESS_IN_FILE)) return;
    this.progressAt = performance.now();
    const { now, target } = this.simulation;
    const share = target > now ? ` of ${formatDuration(target)} (${Math.floor((now / target) * 100)} %)` : '';
    this.output.progress(`Simulating: ${formatDuration(now)}${share}`);
  }

  summarise(): void {
    const { board, hardware, now } = this.simulation;
    for (const port of this.serialLines.openPorts) this.serial(port, '\n');
    const seconds = (performance.now() - this.startedAt) / 1000;
    const rate = seconds >= 1 ? ` (${Math.round(this.expiries / seconds).toLocaleString('en-US')} a second)` : '';
    const changed = hardware.wiring.wires.filter((wire) => wire.changes);
    const facts = [
      counted(this.expiries, 'expiry', 'expiries') + rate,
      counted(board.wakeUps, 'wake-up'),
      ...changed.map((wire) => `${wire.name} changed ${counted(wire.changes, 'time')}`),
      ...(this.errors ? [counted(this.errors, 'uncaught error')] : []),
      ...(this.gaps.size ? [`${counted(this.gaps.size, 'thing')} not simulated`] : []),
    ];
    this.output.note(`Simulated ${formatDuration(now)} in ${seconds.toFixed(2)} s: ${facts.join(', ')}`);
  }
}
