import { writeSync } from 'node:fs';

const BUFFER_LIMIT = 1 << 16;
const STDOUT = 1;
const STDERR = 2;

function writeAll(descriptor: number, text: string): void {
  for (let bytes = Buffer.from(text); bytes.length;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader such as `head` has seen all that it wants.
      if (code === 'EPIPE') process.exit();
      if (code !== 'EAGAIN') throw error;
    }
  }
}

/** A simulation's two streams. Writes are synchronous, because a run can end inside a loop that never yields. */
export class SimOutput {
  private unwritten = '';
  private showsProgress = false;

  /** The application's own output. */
  print(text: string): void {
    this.unwritten += text;
    if (this.unwritten.length > BUFFER_LIMIT) this.flush();
  }

  /** Leaves both streams ready for someone else to write to. */
  settle(): void {
    this.flush();
    this.clearProgress();
  }

  note(line: string): void {
    this.settle();
    writeAll(STDERR, `${line}\n`);
  }

  /** On a terminal the line is replaced in place. */
  progress(line: string): void {
    if (!process.stderr.isTTY) return this.note(line);
    this.flush();
    writeAll(STDERR, `\r${line}\x1b[K`);
    this.showsProgress = true;
  }

  flush(): void {
    if (!this.unwritten) return;
    this.clearProgress();
    writeAll(STDOUT, this.unwritten);
    this.unwritten = '';
  }

  private clearProgress(): void {
    if (this.showsProgress) writeAll(STDERR, '\r\x1b[K');
    this.showsProgress = false;
  }
}
