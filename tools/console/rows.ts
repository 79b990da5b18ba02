/** The rows of a `--json` reply, as the host reads them. */
import type { Row } from '../../firmware/console/format.ts';
import { UserError } from '../errors.ts';
import { printable } from './text.ts';

export type { Row };

export interface TimerRow extends Row {
  tw: 'timer';
  id: number;
  name: string | null;
  api: string;
  state: string;
  left_us: number | null;
  period_us: number | null;
}

export interface StatsRow extends Row {
  tw: 'stats';
  id: number | null;
  name: string | null;
  expiries: number;
  missed: number;
  errors: number;
  late_mean_us: number;
  late_worst_us: number;
  run_mean_us: number;
  run_worst_us: number;
}

export interface MemoryRow extends Row {
  tw: 'memory';
  free_blocks: number;
  total_blocks: number;
}

export interface EventRow extends Row {
  tw: 'event';
  id: number;
  name: string | null;
  at_us: number;
  late_us: number;
  run_us: number;
  missed: number;
  failed: boolean;
  /** A task ran, and not a timer's callback. Programs of the first release do not say. */
  task: boolean;
}

/** The console's commands, on a board or in a simulation. */
export interface Shell {
  /** The rows of the reply to one line. The last is of kind `ok` or `error`. */
  run(line: string): Promise<Row[]>;
  /** Ends the running command early, where that can be done. */
  interrupt?(): void;
}

export function errorRow(message: string): Row {
  return { tw: 'error', message };
}

export function isLastRow(row: Row): boolean {
  return row.tw === 'ok' || row.tw === 'error';
}

/** Why a command was refused, if it was. */
export function refusalIn(rows: Row[]): string | undefined {
  const last = rows.at(-1);
  return last?.tw === 'error' ? printable(String(last.message)) : undefined;
}

/** The rows of a command that has to succeed, without the closing one. */
export async function ask<Kind extends Row>(shell: Shell, line: string): Promise<Kind[]> {
  const rows = await shell.run(line);
  const refusal = refusalIn(rows);
  if (refusal !== undefined) throw new UserError(`The board refused "${line}": ${refusal}.`);
  return rows.slice(0, -1) as Kind[];
}
