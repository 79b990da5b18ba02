import { once } from 'node:events';
import { createConnection } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { messageOf, UserError } from '../errors.ts';

const TCP_PREFIX = 'tcp://';
const TELNET_PORT = 23;
const CONNECT_LIMIT_MS = 10_000;
const XON = '\x11';
const XOFF = '\x13';
/** Small enough to fit in the room that a board has left when it sends XOFF. */
const WRITE_BYTES = 64;
/** An XON can be lost, for instance when the board resets. */
const LONGEST_PAUSE_MS = 10_000;
const PRESENCE_POLL_MS = 500;
const PAUSE_POLL_MS = 5;

interface Transport {
  readonly stream: Duplex;
  /** Resolves when the bytes have left this machine, not just this process. */
  send(bytes: Buffer): Promise<void>;
  close(): Promise<void>;
}

/** A connection to a board's console, with XON/XOFF. Strings hold one byte in each character. */
export class Link {
  readonly port: string;
  /** Rejects with a `UserError` when the connection ends. Race anything that waits for the board against it. */
  readonly lost: Promise<never>;
  private readonly transport: Transport;
  private readonly listeners = new Set<(text: string) => void>();
  private pausedUntil = 0;
  private writing = Promise.resolve();

  constructor(port: string, transport: Transport) {
    this.port = port;
    this.transport = transport;
    this.lost = new Promise((_, reject) => {
      for (const event of ['close', 'end', 'error']) transport.stream.on(event, () => reject(this.lostError()));
    });
    // Nobody is waiting when a link is closed on purpose.
    this.lost.catch(() => undefined);
    transport.stream.on('data', (bytes: Buffer) => this.receive(bytes.toString('latin1')));
  }

  /** Resolves when the text has been sent. Writes keep their order. */
  write(text: string): Promise<void> {
    this.writing = Promise.race([this.lost, this.writing.then(() => this.send(Buffer.from(text, 'latin1')))]);
    return this.writing;
  }

  /** Returns a function that removes the listener. */
  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  close(): Promise<void> {
    this.pausedUntil = 0;
    return this.transport.close();
  }

  private async send(bytes: Buffer): Promise<void> {
    for (let offset = 0; offset < bytes.length; offset += WRITE_BYTES) {
      while (performance.now() < this.pausedUntil) await delay(PAUSE_POLL_MS);
      await this.transport
        .send(bytes.subarray(offset, offset + WRITE_BYTES))
        .catch(() => Promise.reject(this.lostError()));
    }
  }

  private receive(raw: string): void {
    const [lastOn, lastOff] = [raw.lastIndexOf(XON), raw.lastIndexOf(XOFF)];
    if (lastOn !== lastOff) this.pausedUntil = lastOff > lastOn ? performance.now() + LONGEST_PAUSE_MS : 0;
    const text = raw.replaceAll(XON, '').replaceAll(XOFF, '');
    for (const listener of this.listeners) listener(text);
  }

  private lostError(): UserError {
    return new UserError(`The link to ${this.port} was cut.`);
  }
}

/** Opens a serial device, a pseudo-terminal or `tcp://HOST[:PORT]`. It sends nothing, so the board is not disturbed. */
export async function openLink(port: string, baudRate = 9600): Promise<Link> {
  try {
    return new Link(port, await (port.startsWith(TCP_PREFIX) ? openSocket(port) : openSerial(port, baudRate)));
  } catch (error) {
    throw new UserError(`Cannot open ${port}: ${explain(error)}.`);
  }
}

async function openSocket(address: string): Promise<Transport> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname) throw new Error('the form is tcp://HOST:PORT');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const socket = createConnection({ host, port: Number(url.port || TELNET_PORT), noDelay: true });
  const limit = setTimeout(() => socket.destroy(new Error('the host does not answer')), CONNECT_LIMIT_MS);
  await once(socket, 'connect').finally(() => clearTimeout(limit));
  return { stream: socket, send: writerOf(socket), close: async () => void socket.destroy() };
}

async function openSerial(path: string, baudRate: number): Promise<Transport> {
  // Loaded late: it has a native part, which commands that use no serial port should not depend on.
  const { SerialPort } = await import('serialport');
  const serial = new SerialPort({ path, baudRate, autoOpen: false });
  await promisify(serial.open.bind(serial))();
  const write = writerOf(serial);
  const drain = promisify(serial.drain.bind(serial));
  // A read that is under way as the port goes finds no bytes and no error, and is repeated for ever. A drain does fail.
  const watch = setInterval(
    () => serial.isOpen && drain().catch((error: unknown) => serial.emit('error', error)),
    PRESENCE_POLL_MS,
  ).unref();
  serial.on('close', () => clearInterval(watch));
  return {
    stream: serial,
    send: (bytes) => write(bytes).then(() => drain()),
    // Closing fails only for a port that has already gone.
    close: () => new Promise((resolve) => serial.close(() => resolve())),
  };
}

function writerOf(stream: Duplex): (bytes: Buffer) => Promise<void> {
  return (bytes) =>
    new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
}

function explain(error: unknown): string {
  const message = error instanceof AggregateError ? messageOf(error.errors[0]) : messageOf(error);
  if (/No such file|File not found/i.test(message)) return 'there is no such port';
  if (/ECONNREFUSED/.test(message)) return 'nothing is listening there';
  if (/Permission denied/i.test(message))
    return 'permission denied (on Linux, join the group that owns the port, often dialout)';
  if (/Cannot lock|Resource busy|Access denied/i.test(message)) return 'another program is using it';
  return message.replace(/^Error:? /, '');
}
