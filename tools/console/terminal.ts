/** The user's end of a session: a prompt with history and completion on a terminal, and a script otherwise. */
import { clearLine, cursorTo } from 'node:readline';
import { createInterface, type Interface } from 'node:readline/promises';
import { PROMPT } from '../../firmware/console/shell.ts';
import { isExit } from './command-line.ts';
import { complete } from './completion.ts';
import { answer, type Printer } from './reply.ts';
import type { Shell } from './rows.ts';
import { runScript } from './script.ts';

const HISTORY_LINES = 500;
const INTERRUPTED = 130;

export class Terminal implements Printer {
  private editor?: Interface;
  private isAtPrompt = false;

  out(line: string): void {
    this.print(process.stdout, line);
  }

  error(line: string): void {
    this.print(process.stderr, line);
  }

  /**
   * Takes commands until the input ends, or until `lost` rejects. Returns false if a script had a command that failed:
   * at a prompt, the user has seen the mistake already.
   */
  async run(shell: Shell, json = false, lost: Promise<never> = new Promise(() => undefined)): Promise<boolean> {
    try {
      if (!process.stdin.isTTY) return await Promise.race([runScript(shell, process.stdin, this, json), lost]);
      await Promise.race([this.converse(shell, json), lost]);
      return true;
    } finally {
      this.editor?.close();
      process.stdin.destroy();
    }
  }

  private async converse(shell: Shell, json: boolean): Promise<void> {
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout.isTTY ? process.stdout : process.stderr,
      prompt: PROMPT,
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
      // A board that has stopped answering says so at the next command.
      completer: (line: string) => complete(shell, line).catch((): [string[], string] => [[], line]),
    });
    this.editor = editor;
    editor.on('SIGINT', () => this.interrupt(editor, shell));
    editor.on('close', () => {
      if (this.isAtPrompt) process.stderr.write('\n');
      this.isAtPrompt = false;
      this.editor = undefined;
    });
    this.error('Type "help" for the commands. Tab completes, and Ctrl-D leaves.');
    this.prompt();
    for await (const line of editor) {
      this.isAtPrompt = false;
      if (isExit(line)) break;
      if (line.trim() !== '') await answer(shell, line, this, json);
      this.prompt();
    }
  }

  private prompt(): void {
    this.isAtPrompt = this.editor !== undefined;
    this.editor?.prompt(true);
  }

  private interrupt(editor: Interface, shell: Shell): void {
    if (!this.isAtPrompt) return shell.interrupt ? shell.interrupt() : process.exit(INTERRUPTED);
    if (editor.line === '') return editor.close();
    editor.write(null, { ctrl: true, name: 'e' });
    editor.write(null, { ctrl: true, name: 'u' });
  }

  /** Above the line that is being typed. */
  private print(stream: NodeJS.WriteStream, line: string): void {
    const redraw = this.isAtPrompt && stream.isTTY;
    if (redraw) {
      cursorTo(stream, 0);
      clearLine(stream, 0);
    }
    stream.write(`${line}\n`);
    if (redraw) this.prompt();
  }
}
