import type { BoardProfile } from '../../boards/index.ts';
import { findPort } from '../link/find-port.ts';
import { openLink } from '../link/link.ts';
import { Repl } from '../link/repl.ts';
import { createReporter, type TerminalReporter } from './reporter.ts';

export interface BoardOptions {
  board: BoardProfile;
  port?: string;
}

/** Opens a board's port for as long as `use` takes. */
export async function withBoard<Result>(
  { board, port }: BoardOptions,
  use: (repl: Repl, reporter: TerminalReporter) => Promise<Result>,
): Promise<Result> {
  const link = await openLink(port ?? (await findPort()), board.consoleBaud);
  const reporter = createReporter();
  try {
    return await use(new Repl(link), reporter);
  } finally {
    reporter.finish();
    await link.close();
  }
}
