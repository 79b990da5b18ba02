import { prepare } from '../firmware/console/execute.ts';
import type { Platform } from '../firmware/console/platform.ts';
import { createReplCommand, createShell } from '../firmware/console/shell.ts';
import { reject } from '../firmware/kernel/checks.ts';
import * as services from '../hal/espruino/services.ts';

export interface ConsoleOptions {
  /** A serial port for a shell of its own. Set it up first. Without it, the REPL gets `tw("...")`. */
  port?: services.SerialPort;
}

/** Half of the RP2040's transmit FIFO, which is the smallest buffer that a write must not overrun. */
const CHUNK = 16;

export function startConsole(options?: ConsoleOptions): void {
  const port = options && options.port;
  if (port !== undefined && !(port && port.write)) reject('port', port);
  const platform: Platform = {
    later: services.later,
    millis: services.millis,
    readFile: services.readFile,
    writeFile: services.writeFile,
  };
  prepare(platform);
  if (port) {
    const output = { write: (text: string) => port.write(text), millisPerByte: () => services.millisPerByteOn(port), chunk: CHUNK };
    port.on('data', createShell(output, platform));
  } else {
    services.defineGlobal('tw', createReplCommand({ write: services.printLines, millisPerByte: services.millisPerByteOnRepl }, platform));
  }
}
