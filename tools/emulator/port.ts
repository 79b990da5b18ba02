import { splitLines } from '../link/lines.ts';

/** The host's end of one of the board's serial ports. Strings hold one byte in each character. */
export abstract class Port {
  private readonly listeners = new Set<(text: string) => void>();
  private queued = '';

  /** Queues text, which reaches the board at the port's own pace as the emulator runs. */
  write(text: string): void {
    const wasIdle = this.queued === '';
    this.queued += text;
    if (wasIdle) this.startSending();
  }

  /** Returns a function that removes the listener. */
  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Whole lines, without prompts or terminal codes. Returns a function that removes the listener. */
  onLine(listener: (line: string) => void): () => void {
    return this.onData(splitLines(listener));
  }

  protected abstract startSending(): void;

  protected get hasQueued(): boolean {
    return this.queued !== '';
  }

  protected takeQueued(count: number): Buffer {
    const taken = this.queued.slice(0, count);
    this.queued = this.queued.slice(count);
    return Buffer.from(taken, 'latin1');
  }

  protected deliver(text: string): void {
    for (const listener of this.listeners) listener(text);
  }
}
