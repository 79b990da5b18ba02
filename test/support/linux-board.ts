import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * The interpreter's two threads share an input queue with no lock, and can corrupt it during an upload. On one core they
 * are less likely to meet there.
 */
function onOneCore(program: string): string[] {
  const affinity = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }).stdout ?? '';
  const core = /: (\d+)/.exec(affinity)?.[1];
  return core === undefined ? [program] : ['taskset', '-c', core, program];
}

/** Espruino's Linux interpreter in a temporary folder, which holds its Storage. */
export class LinuxBoard {
  private readonly folder = mkdtempSync(join(tmpdir(), 'tickwork-linux-'));
  private readonly listeners = new Set<(text: string) => void>();
  private child = this.start();

  write(text: string): void {
    this.child.stdin.write(text, 'latin1');
  }

  /** Returns an expression that reads the text. It spares the interpreter's input queue, which is slow and has no lock. */
  share(text: string): string {
    writeFileSync(join(this.folder, 'shared.txt'), text);
    return 'require("fs").readFileSync("shared.txt")';
  }

  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** A power cycle: the process dies without warning, and Storage is kept. */
  async restart(): Promise<void> {
    await this.kill();
    this.child = this.start();
  }

  async close(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }

  private start(): ChildProcessWithoutNullStreams {
    const [command, ...args] = onOneCore(process.env.ESPRUINO_BIN ?? '');
    const child = spawn(command, args, { cwd: this.folder });
    child.stdout
      .setEncoding('latin1')
      .on('data', (text: string) => this.listeners.forEach((listener) => listener(text)));
    child.stderr.resume();
    // Input for a process that has died is lost, as it is for a board that is off.
    child.stdin.on('error', () => undefined);
    return child;
  }

  private async kill(): Promise<void> {
    if (this.child.kill('SIGKILL')) await once(this.child, 'close');
  }
}
