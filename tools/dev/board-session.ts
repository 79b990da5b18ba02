import type { BoardProfile } from '../../boards/index.ts';
import type { BuildResult } from '../build/result.ts';
import { UserError } from '../errors.ts';
import { connect } from '../flash/flash.ts';
import { rememberFlashed } from '../flash/flashed.ts';
import { checkModules } from '../flash/modules.ts';
import { createOutputPrinter } from '../flash/output-mapper.ts';
import { createProgram } from '../flash/program.ts';
import { StartError } from '../flash/start.ts';
import type { Reporter, Target } from '../flash/target.ts';
import { runFromRam } from '../flash/to-ram.ts';
import { findPort } from '../link/find-port.ts';
import { type Link, openLink } from '../link/link.ts';
import { Repl } from '../link/repl.ts';

const PROMPT = '>';

export interface BoardSessionOptions {
  readonly board: BoardProfile;
  readonly port?: string;
  readonly reporter: Reporter;
}

/** A board that runs one program after another from RAM, and whose output is shown. */
export class BoardSession {
  private readonly options: BoardSessionOptions;
  private link?: Link;
  /** Nothing between two programs, so that the board's banner and prompts stay out of the output. */
  private print?: (line: string) => void;
  private repl?: Repl;
  private isClosed = false;

  constructor(options: BoardSessionOptions) {
    this.options = options;
  }

  /** Opens the port if it is not open, as after a restart that took the board off USB, and checks who is there. */
  async connect(): Promise<Target> {
    const { board, reporter } = this.options;
    const isKnown = this.repl !== undefined;
    this.repl ??= await this.open();
    return { ...(await connect(this.repl, board, isKnown ? undefined : reporter)), reporter };
  }

  /** A program that is refused leaves the one before it running. */
  async run(built: BuildResult): Promise<void> {
    try {
      await this.replaceProgram(await this.connect(), built);
    } catch (error) {
      if (this.isClosed) return;
      // The stack trace has been shown already, as the board printed it.
      throw error instanceof StartError ? new UserError(error.message.split('\n')[0]) : error;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.link?.close();
  }

  private async replaceProgram(target: Target, built: BuildResult): Promise<void> {
    const program = createProgram(built);
    await target.repl.despiteFullRam(() => checkModules(target, built.boardModules));
    const onStop = (): void => (this.print = undefined);
    const onStart = (): void => {
      rememberFlashed(built, 'ram');
      target.reporter.note('Running from RAM. Save a file to run it again; Ctrl-C ends');
      this.print = createOutputPrinter(built);
    };
    await runFromRam(target, program, { onStop, onStart });
  }

  private async open(): Promise<Repl> {
    const { board, port, reporter } = this.options;
    const link = (this.link = await openLink(port ?? (await findPort()), board.consoleBaud));
    link.lost.catch((error: UserError) => {
      this.repl = undefined;
      if (!this.isClosed) reporter.note(`${error.message} The next save connects again`);
      return link.close();
    });
    const repl = new Repl(link);
    repl.onOutput((line) => line !== PROMPT && this.print?.(line));
    return repl;
  }
}
