import type { Command } from 'commander';
import { formatDuration } from '../../firmware/console/format.ts';
import { joinArguments } from '../console/command-line.ts';
import { answer } from '../console/reply.ts';
import { ask, type EventRow, type Shell } from '../console/rows.ts';
import { Terminal } from '../console/terminal.ts';
import { UserError } from '../errors.ts';
import type { Link } from '../link/link.ts';
import { checkTraceFile, writeTrace } from '../trace/file.ts';
import { traceOf } from '../trace/trace.ts';
import { addConnectionOptions, type ConnectionOptions, waitOn, waitOption, withBoardShell } from './board-shell.ts';

const DEFAULT_RECORDING = 5e6;

interface ConsoleOptions extends ConnectionOptions {
  json?: boolean;
  trace?: string;
  for?: number;
}

export function registerConsole(program: Command): void {
  const command = program
    .command('console')
    .description('look at and change the timers of a running board')
    .argument('[command...]', 'one command, such as "list"; without it, commands come from standard input');
  addConnectionOptions(command)
    .option('--json', 'print each reply as one JSON object a line')
    .option('--trace <file>', "save the board's trace: a timeline for a .html name, otherwise Chrome trace JSON")
    .addOption(
      waitOption('--for <duration>', 'with --trace, record afresh for this long (default: 5s, if the trace is empty)'),
    )
    .action(runConsole);
}

async function runConsole(words: string[], options: ConsoleOptions): Promise<void> {
  const { trace, json } = options;
  if (trace !== undefined) checkTraceFile(trace);
  else if (options.for !== undefined) throw new UserError('--for says how long to record, so it needs --trace.');
  const terminal = new Terminal();
  await withBoardShell(
    options,
    (line) => terminal.error(line),
    async (shell, link) => {
      let succeeded = true;
      if (words.length) succeeded = await answer(shell, joinArguments(words), terminal, json);
      else if (trace === undefined) succeeded = await terminal.run(shell, json, link.lost);
      if (!succeeded) process.exitCode = 1;
      else if (trace !== undefined)
        terminal.error(writeTrace(trace, traceOf(await fetchEvents(shell, link, options.for), link.port)));
    },
  );
}

/** What the board has recorded, or else a fresh recording. */
async function fetchEvents(shell: Shell, link: Link, duration: number | undefined): Promise<EventRow[]> {
  const recorded = duration === undefined ? await ask<EventRow>(shell, 'trace dump') : [];
  if (recorded.length) return recorded;
  await ask(shell, 'trace on');
  console.error(`Recording for ${formatDuration(duration ?? DEFAULT_RECORDING)}; the board keeps the last 100 runs`);
  await waitOn(link, duration ?? DEFAULT_RECORDING);
  await ask(shell, 'trace off');
  return ask<EventRow>(shell, 'trace dump');
}
