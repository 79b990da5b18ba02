import { onTestFinished } from 'vitest';
import { serveConsole } from '../../../tools/link/console-server.ts';
import { type Link, openLink } from '../../../tools/link/link.ts';

/** A board's console on loopback that gives scripted answers, for faults that no real target gives on demand. */
export class FakeRepl {
  /** Everything that the host has sent. */
  received = '';
  /** The lines that the host has passed to `tw`, its greeting aside. */
  readonly commands: string[] = [];
  private readonly listeners = new Set<(text: string) => void>();
  private readonly respond: (line: string) => string;
  private readonly leftOver: string;
  private unfinished = '';

  /** `leftOver` is sent ahead of the answer to the greeting. */
  constructor(respond: (line: string) => string, leftOver = '') {
    this.respond = respond;
    this.leftOver = leftOver;
  }

  write(text: string): void {
    this.received += text;
    const lines = (this.unfinished + text).split('\n');
    this.unfinished = lines.pop()!;
    for (const line of lines) this.enter(line);
  }

  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  send(text: string): void {
    for (const listener of this.listeners) listener(text);
  }

  /** Until the running test ends. */
  async serve(): Promise<{ address: string; disconnect(): void; open(): Promise<Link> }> {
    const server = await serveConsole(this);
    onTestFinished(() => server.close());
    const open = async (): Promise<Link> => {
      const link = await openLink(server.address);
      onTestFinished(() => link.close());
      return link;
    };
    return { address: server.address, disconnect: server.disconnect, open };
  }

  private enter(line: string): void {
    const [, literal = ''] = /tw\("([^"]*)"\)/.exec(line) ?? [];
    const command = literal
      .replace(/\\x(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
      .replace('--json ', '');
    if (command.startsWith('sync'))
      return this.send(`${this.leftOver}{"tw":"error","message":"\\"${command}\\" is no command"}\r\n>`);
    this.commands.push(command);
    this.send(this.respond(command));
  }
}
