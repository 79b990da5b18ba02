/** The serial ports, and the console, which is on one of them. Data takes no time to travel. */
import type { BoardProfile } from '../../../boards/index.ts';
import { textOf } from './bytes.ts';
import { emitLater, listenersOf } from './events.ts';
import { formatPretty } from './format.ts';
import type { Globals, Machine } from './machine.ts';

const LOOPBACKS: Record<string, string | undefined> = { LoopbackA: 'LoopbackB', LoopbackB: 'LoopbackA' };
/** The name under which a port that was made with `new` transmits. */
const SOFTWARE_PORT = 'Serial';

/** The ports that the outside world can reach. */
export function portNames(profile: BoardProfile): string[] {
  const hasBluetooth = /^(nRF|any)/i.test(profile.chip);
  return [...profile.serials, 'USB', ...(hasBluetooth ? ['Bluetooth'] : [])];
}

export class SerialPorts {
  /** The port that `print` writes to. */
  consoleName: string | null = 'USB';

  private readonly machine: Machine;
  private readonly Serial: new () => object;
  private readonly byName = new Map<string, object>();
  private readonly unread = new Map<object, string>();

  constructor(machine: Machine) {
    this.machine = machine;
    this.Serial = createSerialClass(this);
    for (const name of [...portNames(machine.hardware.profile), ...Object.keys(LOOPBACKS)]) {
      this.byName.set(name, new this.Serial());
    }
  }

  globals(): Globals {
    const { realm } = this.machine;
    const print = (...values: unknown[]): void => {
      const line = values.map((value) => formatPretty(value, realm.global)).join(' ');
      if (this.consoleName !== null) this.transmit(this.find(this.consoleName), `${line}\n`);
    };
    return {
      ...Object.fromEntries(this.byName),
      Serial: realm.exposeClass('Serial', this.Serial),
      print,
      console: realm.exposeAll({ log: print, debug: print, info: print, warn: print, error: print, trace: print }),
    };
  }

  find(name: string): object {
    const port = this.byName.get(name);
    if (!port) throw new Error(`Unknown device ${name}`);
    return port;
  }

  moveConsole(port: object | string | null): void {
    this.consoleName = port === null ? null : this.nameOf(typeof port === 'string' ? this.find(port) : port);
    if (this.consoleName !== SOFTWARE_PORT) return;
    this.consoleName = 'USB';
    throw new Error("The console can't be on a software serial port");
  }

  transmit(port: object, text: string): void {
    const name = this.nameOf(port);
    const other = LOOPBACKS[name];
    if (other) this.receive(this.find(other), text);
    else this.machine.outlets.transmit(name, text);
  }

  /** Data goes to the listeners or, while there are none, waits for `read` or for the first of them. */
  receive(port: object, text: string): void {
    this.unread.set(port, (this.unread.get(port) ?? '') + text);
    this.offerUnread(port);
  }

  offerUnread(port: object): void {
    if (!this.unread.get(port) || !listenersOf(port, 'data').length) return;
    emitLater(this.machine, port, 'data', this.unread.get(port));
    this.unread.delete(port);
  }

  /** A loop may be waiting for data, so this lets time pass as a read of the clock does. */
  peek(port: object): string {
    this.machine.hardware.board.read(true);
    return this.unread.get(port) ?? '';
  }

  take(port: object, count?: number): string {
    const unread = this.peek(port);
    const text = unread.slice(0, count || undefined);
    this.unread.set(port, unread.slice(text.length));
    return text;
  }

  private nameOf(port: object): string {
    return [...this.byName].find(([, other]) => other === port)?.[0] ?? SOFTWARE_PORT;
  }
}

function createSerialClass(ports: SerialPorts): new () => object {
  return class Serial {
    /** Where Espruino notes the port's rate. */
    declare _baudrate?: number;

    setup(baudrate?: number): void {
      this._baudrate = baudrate ?? 9600;
    }

    unsetup(): void {
      delete this._baudrate;
    }

    available(): number {
      return ports.peek(this).length;
    }

    read(count?: number): string {
      return ports.take(this, count);
    }

    write(...data: unknown[]): void {
      ports.transmit(this, textOf(data));
    }

    print(value: unknown): void {
      ports.transmit(this, String(value));
    }

    println(value: unknown): void {
      ports.transmit(this, `${String(value)}\r\n`);
    }

    inject(...data: unknown[]): void {
      ports.receive(this, textOf(data));
    }

    /** Nothing is ever waiting to be sent. */
    flush(): void {}

    isConnected(): boolean {
      return true;
    }

    setConsole(): void {
      ports.moveConsole(this);
    }
  };
}
