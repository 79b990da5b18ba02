import { type Context, createContext, runInContext } from 'node:vm';
import { crc32 } from '../../tools/flash/checksum.ts';
import { footprint } from '../../tools/flash/storage.ts';

export interface MockBoardOptions {
  readonly firmwareId?: string;
  readonly version?: string;
  readonly storageBytes?: number;
  readonly blocks?: number;
  readonly clockSeconds?: number;
  readonly files?: Record<string, string>;
}

interface Restart {
  /** The file to run afterwards. */
  readonly file?: string;
  /** Whether `load` was given that file, which Espruino then names in a global. */
  readonly isNamed?: boolean;
}

/** As much of Espruino's REPL and Storage as an upload needs, for boards and failures that no real target gives. */
export class MockBoard {
  readonly files: Map<string, string>;
  clockSeconds: number;
  /** Changes input on its way in, to model a bad line. */
  tamper = (text: string): string => text;
  private readonly options: MockBoardOptions;
  private readonly listeners = new Set<(text: string) => void>();
  private context: Context;
  private killHandlers: (() => void)[] = [];
  private pendingRestart?: Restart;
  private input = '';

  constructor(options: MockBoardOptions = {}) {
    this.options = options;
    this.files = new Map(Object.entries(options.files ?? {}));
    this.clockSeconds = options.clockSeconds ?? 0;
    this.context = this.createGlobals();
  }

  /** A global of the running program. */
  global(name: string): unknown {
    return this.context[name];
  }

  onData(listener: (text: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  write(text: string): void {
    for (const character of this.tamper(text)) {
      if (character === '\x03') this.input = '';
      else if (character === '\n' && !this.input.endsWith('\x1b')) this.enter();
      else if (character !== '\x10') this.input += character;
    }
  }

  private enter(): void {
    const line = this.input.replaceAll('\x1b\n', '\n');
    this.input = '';
    this.execute(line);
    while (this.pendingRestart) this.restart(this.pendingRestart);
    this.emit('>');
  }

  private restart({ file, isNamed }: Restart): void {
    this.pendingRestart = undefined;
    for (const handler of this.killHandlers.splice(0)) handler();
    this.context = this.createGlobals();
    if (isNamed) this.context.__FILE__ = file;
    if (file) this.execute(this.files.get(file) ?? '');
  }

  private execute(code: string): void {
    try {
      runInContext(code, this.context);
    } catch (error) {
      this.print(`Uncaught ${String(error)}`);
    }
  }

  /** A line of the board's own output. */
  print(text: unknown): void {
    this.emit(`\r\x1b[J${String(text ?? '')}\r\n`);
  }

  private emit(text: string): void {
    for (const listener of this.listeners) listener(text);
  }

  private createGlobals(): Context {
    const { firmwareId = 'PICO_R1_3', version = '2v25', blocks = 5100 } = this.options;
    const builtIns = {
      atob,
      btoa,
      Serial: class {},
      print: (text: unknown) => this.print(text),
      console: { info: (text: unknown) => this.print(text) },
      getTime: () => this.clockSeconds,
      setTime: (seconds: number) => (this.clockSeconds = seconds),
      setInterval: () => 1,
      clearInterval: () => undefined,
      reset: () => (this.pendingRestart = {}),
      load: (file?: string) =>
        (this.pendingRestart = {
          file: file ?? (this.files.has('.bootrst') ? '.bootrst' : '.bootcde'),
          isNamed: !!file,
        }),
      require: () => this.createStorage(),
      process: {
        env: { BOARD: firmwareId, VERSION: version, MODULES: 'Storage,Flash' },
        memory: () => ({ total: blocks, blocksize: 14 }),
      },
      E: {
        CRC32: (text: string) => crc32(Buffer.from(text, 'latin1')),
        kickWatchdog: () => undefined,
        emit: () => undefined,
        on: (_event: string, handler: () => void) => this.killHandlers.push(handler),
      },
    };
    // As on a board, a global can hide a built-in, and deleting it brings that back.
    const context = createContext(Object.create(builtIns));
    runInContext('var global = this', context);
    return context;
  }

  private createStorage(): object {
    return {
      read: (name: string, offset = 0, length = Infinity) => this.files.get(name)?.slice(offset, offset + length),
      write: (name: string, data: string, offset = 0, size = data.length) => this.writeFile(name, data, offset, size),
      erase: (name: string) => void this.files.delete(name),
      list: () => [...this.files.keys()],
      compact: () => undefined,
      getStats: () => ({ freeBytes: this.freeBytes(), trashBytes: 0 }),
    };
  }

  private writeFile(name: string, data: string, offset: number, size: number): void {
    if (offset === 0) {
      this.files.delete(name);
      if (footprint(size) <= this.freeBytes()) this.files.set(name, '\xff'.repeat(size));
    }
    const old = this.files.get(name);
    if (old === undefined) throw new Error('no room for the file');
    this.files.set(name, old.slice(0, offset) + data + old.slice(offset + data.length));
  }

  private freeBytes(): number {
    const { storageBytes = 48 * 1024 } = this.options;
    return [...this.files.values()].reduce((free, contents) => free - footprint(contents.length), storageBytes);
  }
}
