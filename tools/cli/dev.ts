import { Command } from 'commander';
import type { BoardProfile } from '../../boards/index.ts';
import { BoardSession } from '../dev/board-session.ts';
import { develop, type Version } from '../dev/loop.ts';
import { UserError } from '../errors.ts';
import { prepareRun, type RunOptions } from '../sim/run.ts';
import { buildAndAnnounce } from './build-for-board.ts';
import { interruptSignal } from './interrupt.ts';
import { boardOption, minifyOption, portableOption, portOption } from './options.ts';
import { createReporter } from './reporter.ts';
import { addWorldOptions } from './sim.ts';

interface DevOptions extends RunOptions {
  port?: string;
  portable?: boolean;
  minify: boolean;
}

export function registerDev(program: Command): void {
  const command = program
    .command('dev')
    .description("run an application again at each save: in the simulator, or with --board from a board's RAM")
    .argument('<app>', 'a .ts or .js file')
    .addOption(boardOption().makeOptionMandatory(false))
    .addOption(portOption())
    .addOption(portableOption())
    .addOption(minifyOption());
  addWorldOptions(command).action((app: string, options: DevOptions) =>
    options.board ? developOnBoard(app, options.board, options) : developInSimulator(app, options),
  );
}

async function developInSimulator(app: string, options: DevOptions): Promise<void> {
  if (options.port !== undefined) throw new UserError('--port is for a real board, so it needs --board.');
  const { note } = createReporter();
  const build = async (): Promise<Version> => {
    const prepared = await prepareRun(app, options);
    const run = (replaced: AbortSignal): Promise<void> => {
      note('Running in the simulator. Save a file to run it again; Ctrl-C ends');
      return prepared.inRealTime(replaced);
    };
    return { files: prepared.files, run };
  };
  await develop(app, { build, note, signal: interruptSignal() });
}

async function developOnBoard(app: string, board: BoardProfile, options: DevOptions): Promise<void> {
  refuseWorldOptions(options);
  const { port, portable, minify } = options;
  const reporter = createReporter();
  const session = new BoardSession({ board, port, reporter });
  const build = async (): Promise<Version> => {
    const built = await buildAndAnnounce({ app, board, portable, minify });
    return { files: built.files, run: () => session.run(built) };
  };
  try {
    await session.connect();
    const signal = interruptSignal();
    // That ends an upload too.
    signal.addEventListener('abort', () => void session.close());
    await develop(app, { build, note: reporter.note, signal });
  } finally {
    reporter.finish();
    await session.close();
  }
}

function refuseWorldOptions(options: DevOptions): void {
  const given = addWorldOptions(new Command()).options.find((option) => option.attributeName() in options);
  if (given) throw new UserError(`${given.long} is for the simulator, so it cannot go with --board.`);
}
