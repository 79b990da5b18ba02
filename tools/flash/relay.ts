import { UserError } from '../errors.ts';
import type { Console } from '../link/console-server.ts';
import type { Repl } from '../link/repl.ts';

const CONTROL_C = '\x03';
const PROMPT = '\r\n>';

/**
 * Stands between an uploader and a board, and passes on one line at a time, each when the board has dealt with the one
 * before. A network bridge takes any amount at once, however slow the port behind it, so only the board can set the pace.
 */
export class Relay implements Console {
  /** Rejects when the upload cannot go on. */
  readonly failed: Promise<never>;
  private readonly repl: Repl;
  private readonly onSent: (totalBytes: number) => void;
  private readonly listeners = new Set<(text: string) => void>();
  private fail!: (error: unknown) => void;
  private backlog = Promise.resolve();
  private unfinishedLine = '';
  private totalBytes = 0;
  private isClosed = false;

  constructor(repl: Repl, onSent: (totalBytes: number) => void) {
    this.repl = repl;
    this.onSent = onSent;
    this.failed = Promise.race([repl.link.lost, new Promise<never>((_, reject) => (this.fail = reject))]);
    this.failed.catch(() => undefined);
  }

  write(text: string): void {
    // An uploader sends Ctrl-C twice if a prompt is slow to come, which ends the Linux interpreter. The board is idle.
    const lines = (this.unfinishedLine + text.replaceAll(CONTROL_C, '')).split('\n');
    this.unfinishedLine = lines.pop()!;
    for (const line of lines) this.backlog = this.backlog.then(() => this.forward(`${line}\n`));
    this.backlog.catch(this.fail);
    // The uploader need not hear the board: it only waits for a prompt, and then for silence.
    if (lines.length > 0) this.listeners.forEach((listener) => listener(PROMPT));
  }

  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Resolves when the board has dealt with every line. */
  drained(): Promise<void> {
    return Promise.race([this.backlog, this.failed]);
  }

  close(): void {
    this.isClosed = true;
  }

  private async forward(line: string): Promise<void> {
    const { repl } = this;
    if (this.isClosed) return;
    await repl.link.write(line);
    if (!(await repl.answersWithin(repl.patience.answerMs))) {
      // A lost character can leave the REPL waiting for a closing bracket.
      await repl.interrupt();
      throw new UserError(`The upload to ${repl.link.port} stalled.`);
    }
    this.onSent((this.totalBytes += line.length));
  }
}
