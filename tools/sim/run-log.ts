/** Tells the user, on standard error, what a simulation does and did. */
import { formatDuration } from '../../firmware/console/format.ts';
import { printable } from '../console/text.ts';
import { counted } from '../counted.ts';
import type { SimOutput } from './output.ts';
import type { Simulation } from './simulation.ts';

const ERRORS_SHOWN = 10;
/** Host milliseconds between progress lines. */
const PROGRESS_ON_TERMINAL = 200;
const PROGRESS_IN_FILE = 2000;

export class RunLog {
  expiries = 0;
  errors = 0;

  private readonly simulation: Simulation;
  private readonly output: SimOutput;
  private readonly partLines = new Map<string, string>();
  private readonly startedAt = performance.now();
  private progressAt = this.startedAt;

  constructor(simulation: Simulation, output: SimOutput) {
    this.simulation = simulation;
    this.output = output;
  }

  event(text: string): void {
    this.output.note(`[${(this.simulation.now / 1e6).toFixed(6)}s] ${text}`);
  }

  serial(port: string, text: string): void {
    const lines = `${this.partLines.get(port) ?? ''}${text}`.split(/\r?\n/);
    this.partLines.set(port, lines.pop() ?? '');
    for (const line of lines) this.event(`${port}: ${printable(line)}`);
  }

  uncaught(description: string, name?: string): void {
    if (++this.errors <= ERRORS_SHOWN)
      this.event(`Uncaught${name ? ` in ${printable(JSON.stringify(name))}:` : ''} ${description}`);
  }

  progress(end: number): void {
    this.output.flush();
    if (performance.now() - this.progressAt < (process.stderr.isTTY ? PROGRESS_ON_TERMINAL : PROGRESS_IN_FILE)) return;
    this.progressAt = performance.now();
    const { now } = this.simulation;
    this.output.progress(
      `Simulating: ${formatDuration(now)}${end > now ? ` of ${formatDuration(end)} (${Math.floor((now / end) * 100)} %)` : ''}`,
    );
  }

  summarise(): void {
    const { simulation } = this;
    for (const [port, text] of this.partLines) if (text) this.serial(port, '\n');
    if (simulation.watchdogReset) this.event('The watchdog reset the board.');
    const seconds = (performance.now() - this.startedAt) / 1000;
    const rate = seconds >= 1 ? ` (${Math.round(this.expiries / seconds).toLocaleString('en-US')} a second)` : '';
    const facts = [
      counted(this.expiries, 'expiry', 'expiries') + rate,
      counted(simulation.board.wakeUps, 'wake-up'),
      ...simulation.pins.wires
        .filter((wire) => wire.changes)
        .map((wire) => `${wire.name} changed ${counted(wire.changes, 'time')}`),
      ...(this.errors ? [counted(this.errors, 'uncaught error')] : []),
    ];
    this.output.note(`Simulated ${formatDuration(simulation.now)} in ${seconds.toFixed(2)} s: ${facts.join(', ')}`);
  }
}
