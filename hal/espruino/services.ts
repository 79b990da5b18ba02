/** The board's services that the console uses: Storage, the event loop, the REPL and serial ports. */
import type { Espruino } from './globals.ts';

export interface SerialPort {
  on(event: 'data', listener: (data: string) => void): void;
  write(text: string): void;
}

interface StorageModule {
  read(name: string): string | undefined;
  write(name: string, text: string): boolean;
}

declare const global: Record<string, { _baudrate?: number } | ((line?: string) => void)>;
declare const require: (name: 'Storage') => StorageModule;
declare const setTimeout: Espruino['setTimeout'];
declare const getTime: Espruino['getTime'];
declare const print: Espruino['print'];
declare const E: { getConsole(): string | null };

export function later(job: () => void, millis: number): void {
  setTimeout(job, millis);
}

export function millis(): number {
  return getTime() * 1000;
}

export function readFile(name: string): string | undefined {
  return require('Storage').read(name);
}

export function writeFile(name: string, text: string): void {
  if (!require('Storage').write(name, text)) throw new Error('cannot write ' + name);
}

/** Ten bits a byte, and a margin. Espruino notes a port's rate in `_baudrate`, and defaults to 9600. */
export function millisPerByteOn(port: object): number {
  return 10500 / ((port as { _baudrate?: number })._baudrate || 9600);
}

/** A UART or Bluetooth is paced. USB is faster than the interpreter. */
export function millisPerByteOnRepl(): number {
  const device = E.getConsole() || '';
  return /^[SB]/.test(device) ? millisPerByteOn(global[device]) : 0;
}

/** `print` clears and restores the REPL's input line, so a reply never lands inside what is being typed. */
export function printLines(text: string): void {
  print(text.slice(0, -1));
}

export function defineGlobal(name: string, value: (line?: string) => void): void {
  global[name] = value;
}
