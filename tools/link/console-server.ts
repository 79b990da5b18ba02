import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { messageOf, UserError } from '../errors.ts';

const LOOPBACK = '127.0.0.1';

/** Anything that takes and gives text with one byte in each character. */
export interface Console {
  write(text: string): void;
  /** Returns a function that removes the listener. */
  onData(listener: (text: string) => void): () => void;
}

export interface ConsoleServer {
  /** The value for `--port`: `tcp://127.0.0.1:PORT`. */
  readonly address: string;
  /** Pulls the cable of whoever is connected. */
  disconnect(): void;
  close(): Promise<void>;
}

/** Serves a console on loopback, by default on any free port. A new client takes over from the one before it. */
export async function serveConsole(console: Console, port = 0): Promise<ConsoleServer> {
  let client: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    client?.destroy();
    client = socket.setEncoding('latin1');
    socket.on('data', (text: string) => console.write(text));
    socket.on('error', () => socket.destroy());
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    throw new UserError(`Cannot listen on port ${port}: ${messageOf(error)}`);
  });
  const stopListening = console.onData((text) => {
    if (client?.writable) client.write(text, 'latin1');
  });
  return {
    address: `tcp://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    disconnect: () => void client?.destroy(),
    async close(): Promise<void> {
      stopListening();
      client?.destroy();
      await once(server.close(), 'close');
    },
  };
}
