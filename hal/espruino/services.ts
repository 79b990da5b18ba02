/** The board's services that the console uses: the REPL and serial ports. */
import type { Espruino } from './globals.ts';

export interface SerialPort {
  on(event: 'data', listener: (data: string) => void): void;
  removeListener?(event: 'data', listener: (data: string) => void): void;
  write(text: string): void;
  /** Where Espruino notes the port's rate. */
  _baudrate?: number;
}

declare const global: Record<string, unknown> & Pick<Espruino, 'setTimeout'>;
declare const print: Espruino['print'];
declare const E: { getConsole(): string | null };

/** The global object, which has the event loop and Storage. */
export function board(): typeof global {
  return global;
}

/** Ten bits a byte, and a margin. Espruino's default rate is 9600. */
export function millisToSend(text: string, port: SerialPort): number {
  return (text.length * 10500) / (port._baudrate || 9600);
}

export function isReplOn(port: SerialPort): boolean {
  return global[E.getConsole()!] === port;
}

/** Returns how many milliseconds the lines take to send. USB is faster than the interpreter, so that is none. */
export function printLines(text: string): number {
  const device = E.getConsole() || '';
  // `print` clears and restores the REPL's input line, so a reply never lands inside what is being typed.
  print(text.slice(0, -1));
  return /^[SB]/.test(device) ? millisToSend(text, global[device] as SerialPort) : 0;
}
