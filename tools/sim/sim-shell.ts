/** The board's console on a simulated board, with one more command, which lets time pass. */
import { parseDuration } from '../input/duration.ts';
import { errorRow, type Row, type Shell } from '../console/rows.ts';
import { messageOf } from '../errors.ts';
import type { Simulation } from './simulation.ts';

const ADVANCE_HELP: Row = { tw: 'help', usage: 'advance DURATION', purpose: 'let simulated time pass' };

export class SimShell implements Shell {
  private readonly simulation: Simulation;
  private readonly flush: () => void;
  private running?: AbortController;

  /** `flush` is called before each reply, so that what the application printed comes first. */
  constructor(simulation: Simulation, flush: () => void) {
    this.simulation = simulation;
    this.flush = flush;
  }

  async run(line: string): Promise<Row[]> {
    const [, command, rest] = /^(\S*)\s*(.*)$/s.exec(line.toLowerCase())!;
    const rows = command === 'advance' ? await this.advance(rest) : this.command(line);
    this.flush();
    return command === 'help' ? rows.toSpliced(-1, 0, ADVANCE_HELP) : rows;
  }

  interrupt(): void {
    this.running?.abort();
  }

  private command(line: string): Row[] {
    const reply = this.simulation.command(`--json ${line}`);
    if (reply === undefined) return [errorRow(this.whySilent())];
    return reply
      .split('\n')
      .slice(0, -1)
      .map((json) => JSON.parse(json) as Row);
  }

  private whySilent(): string {
    const { stopped } = this.simulation;
    if (!stopped) return 'the application is not running';
    return stopped.kind === 'watchdog'
      ? 'the watchdog has reset the board, so time has stopped'
      : 'the application is in a loop that never yields, so its console cannot answer';
  }

  private async advance(text: string): Promise<Row[]> {
    let duration: number;
    try {
      duration = parseDuration(text);
    } catch (error) {
      return [errorRow(text ? messageOf(error) : `usage: ${ADVANCE_HELP.usage}`)];
    }
    this.running = new AbortController();
    await this.simulation.advance(duration, this.running.signal);
    return this.command('uptime');
  }
}
