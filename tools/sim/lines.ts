/** Gathers what each serial port sends into whole lines. */
export class LineBuffers {
  private readonly unfinished = new Map<string, string>();

  /** Returns the lines that `text` completes. */
  add(port: string, text: string): string[] {
    const lines = `${this.unfinished.get(port) ?? ''}${text}`.split(/\r?\n/);
    this.unfinished.set(port, lines.pop()!);
    return lines;
  }

  /** The ports that are in the middle of a line. */
  get openPorts(): string[] {
    return [...this.unfinished].flatMap(([port, text]) => (text ? [port] : []));
  }
}
