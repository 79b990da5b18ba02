import { EventEmitter } from 'node:events';

function textOf(data: unknown): string {
  if (typeof data === 'number') return String.fromCharCode(data & 255);
  return typeof data === 'object' && data !== null && Symbol.iterator in data
    ? Array.from(data as Iterable<unknown>, textOf).join('')
    : String(data);
}

/** Espruino's `Serial`. Data takes no time to travel. */
export class SerialPort extends EventEmitter {
  _baudrate?: number;
  #unread = '';
  readonly #transmit: (text: string) => void;

  constructor(transmit: (text: string) => void) {
    super();
    this.#transmit = transmit;
  }

  /** Data goes to the listeners or, while there are none, waits for `read`. */
  static receive(port: SerialPort, text: string): void {
    if (!port.emit('data', text)) port.#unread += text;
  }

  setup(baudrate?: number): void {
    this._baudrate = baudrate ?? 9600;
  }

  unsetup(): void {
    this._baudrate = undefined;
  }

  available(): number {
    return this.#unread.length;
  }

  read(count?: number): string {
    const text = this.#unread.slice(0, count || undefined);
    this.#unread = this.#unread.slice(text.length);
    return text;
  }

  write(...data: unknown[]): void {
    this.#transmit(textOf(data));
  }

  print(value: unknown): void {
    this.#transmit(String(value));
  }

  println(value: unknown): void {
    this.#transmit(`${String(value)}\r\n`);
  }
}
