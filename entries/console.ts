import { onClose, prepare } from '../firmware/console/prepare.ts';
import { createReplCommand, createShell } from '../firmware/console/shell.ts';
import { reject } from '../firmware/kernel/checks.ts';
import { board, isReplOn, millisToSend, printLines } from '../hal/espruino/services.ts';
import type { SerialPort } from '../hal/espruino/services.ts';

export interface ConsoleOptions {
  /** A serial port for a shell of its own. Set it up first. Without it, the REPL gets `tw("...")`. */
  port?: Pick<SerialPort, 'on' | 'write' | 'removeListener'>;
}

function serveShell(port: SerialPort): void {
  const transmit = (text: string): number => {
    port.write(text);
    return millisToSend(text, port);
  };
  const receive = createShell(transmit, board());
  port.on('data', receive);
  onClose(() => port.removeListener && port.removeListener('data', receive));
}

/** Serves the console's commands, keeps statistics from now on, and applies the saved trim. */
export function startConsole(options?: ConsoleOptions): void {
  const port = options && options.port;
  // The port itself, or its name, in place of the options would otherwise pass for no options.
  if (options && (typeof options !== 'object' || (options as SerialPort).write)) reject('options', options);
  if (port !== undefined && !(port && port.write)) reject('port', port);
  prepare(board());
  if (port) serveShell(port);
  // Input on the REPL's port goes to the REPL, so there the shell would never hear it.
  if (!port || isReplOn(port)) {
    board().tw = createReplCommand(printLines, board());
    onClose(() => delete board().tw);
  }
}
