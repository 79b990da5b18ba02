import type { Reporter } from '../flash/target.ts';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';
const STEPS_IN_A_LOG = 4;

export interface TerminalReporter extends Reporter {
  /** Leaves a clean line, for other output. */
  finish(): void;
}

/** A bar that redraws itself on a terminal, and a line for each quarter in a log. */
export function createReporter(stream: NodeJS.WriteStream = process.stderr): TerminalReporter {
  let lastLogged = '';
  const finish = (): void => {
    if (stream.isTTY) stream.write(CLEAR_LINE);
  };
  const draw = (activity: string, fraction: number): void => {
    const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    stream.write(`${CLEAR_LINE}${activity} [${bar}] ${Math.floor(fraction * 100)} %`);
  };
  const log = (activity: string, fraction: number): void => {
    const line = `${activity} ${(Math.floor(fraction * STEPS_IN_A_LOG) * 100) / STEPS_IN_A_LOG} %\n`;
    if (line !== lastLogged) stream.write(line);
    lastLogged = line;
  };
  return {
    note(message): void {
      finish();
      stream.write(`${message}\n`);
    },
    progress: stream.isTTY ? draw : log,
    finish,
  };
}
