// Espruino's common globals, for applications compiled with `lib: ["ES2022"]` and neither DOM nor Node types.
// The interfaces are open: declare a board's own extras in a file of your own, and they merge with these.

declare namespace Espruino {
  /** A pin, or its number. */
  type PinLike = Pin | number;
  type PinMode =
    | 'analog'
    | 'input'
    | 'input_pullup'
    | 'input_pulldown'
    | 'output'
    | 'opendrain'
    | 'opendrain_pullup'
    | 'af_output'
    | 'af_opendrain'
    | 'auto';
  /** Whatever Espruino can turn into bytes. */
  type Data = number | string | ArrayBuffer | ArrayBufferView | readonly Data[] | { data: Data; count: number };

  interface Emitter<Events extends Record<keyof Events, unknown[]>> {
    on<Name extends keyof Events>(event: Name, listener: (...values: Events[Name]) => unknown): void;
    removeListener<Name extends keyof Events>(event: Name, listener: (...values: Events[Name]) => unknown): void;
    removeAllListeners(event?: keyof Events): void;
    emit<Name extends keyof Events>(event: Name, ...values: Events[Name]): void;
  }

  interface PwmOptions {
    freq?: number;
    soft?: boolean;
    forceSoft?: boolean;
  }

  interface WatchOptions {
    repeat?: boolean;
    edge?: 'rising' | 'falling' | 'both' | 1 | -1 | 0;
    /** Milliseconds. */
    debounce?: number;
    /** Calls a native function from the interrupt itself. */
    irq?: boolean;
    /** A second pin, which is read at each edge. */
    data?: PinLike;
  }

  interface WatchEvent {
    state: boolean;
    /** Seconds, on the clock of `getTime`. */
    time: number;
    lastTime: number | undefined;
    pin: Pin;
    data?: boolean;
  }

  interface SerialOptions {
    rx?: PinLike;
    tx?: PinLike;
    ck?: PinLike;
    cts?: PinLike;
    bytesize?: 7 | 8 | 9;
    parity?: 'none' | 'odd' | 'even' | 'o' | 'e' | null;
    stopbits?: 1 | 2;
    flow?: 'none' | 'xon' | null;
    errors?: boolean;
    /** The device file, on Linux. */
    path?: string;
  }

  interface Memory {
    /** Counts are in blocks of `blocksize` bytes. */
    free: number;
    usage: number;
    total: number;
    history: number;
    blocksize: number;
    gc?: number;
    gctime?: number;
  }

  interface Process extends Emitter<{ uncaughtException: [error: unknown] }> {
    readonly version: string;
    readonly env: { readonly BOARD: string; readonly VERSION: string; readonly [name: string]: unknown };
    /** Collects garbage first, unless told not to. */
    memory(collect?: boolean): Memory;
  }

  /** A week of 0 to 3, or 4 for the last; a weekday with Sunday as 0; and a month with January as 0. */
  type ClockChange = [week: number, weekday: number, month: number, daysLater: number, minuteOfDay: number];

  interface Utilities extends Emitter<{ init: []; kill: []; errorFlag: [flags: string[]] }> {
    clip(value: number, least: number, most: number): number;
    sum(values: ArrayLike<number>): number;
    variance(values: ArrayLike<number>, mean: number): number;
    CRC32(data: Data): number;
    reverseByte(byte: number): number;
    hwRand(): number;
    srand(seed: number): void;
    getTemperature(): number;
    getAnalogVRef(): number;
    getErrorFlags(): string[];
    getSizeOf(value: unknown): number;
    getAddressOf(value: unknown, flatData: boolean): number;
    getConsole(): string | null;
    setConsole(device: Serial | string | null, options?: { force?: boolean }): void;
    /** Hours east of UTC. It also ends summer time. */
    setTimeZone(hours: number): void;
    /** `tickwork zone Europe/Berlin` prints this call for a time zone. Offsets and times of day are minutes. */
    setDST(summerShift: number, zone: number, ...startAndEnd: [...ClockChange, ...ClockChange]): void;
    enableWatchdog(seconds: number, kickWhenIdle?: boolean): void;
    kickWatchdog(): void;
    defrag(): void;
    reboot(): void;
    nativeCall(address: number, signature: string, code?: string): (...values: unknown[]) => unknown;
    toArrayBuffer(text: string): ArrayBuffer;
    toFlatString(...data: Data[]): string | undefined;
    toString(...data: Data[]): string;
    toUint8Array(...data: Data[]): Uint8Array;
    toJS(value: unknown): string;
  }

  interface Storage {
    read(name: string, offset?: number, length?: number): string | undefined;
    readJSON(name: string, noExceptions?: boolean): unknown;
    readArrayBuffer(name: string): ArrayBuffer | undefined;
    write(name: string, data: Data | object, offset?: number, size?: number): boolean;
    writeJSON(name: string, value: unknown): boolean;
    open(name: string, mode: 'r' | 'w' | 'a'): StorageFile;
    list(pattern?: RegExp | string, filter?: { sf: boolean }): string[];
    erase(name: string): void;
    eraseAll(): void;
    compact(showMessage?: boolean): void;
    getFree(): number;
    getStats(): Record<'totalBytes' | 'freeBytes' | 'fileBytes' | 'fileCount' | 'trashBytes' | 'trashCount', number>;
  }

  interface StorageFile {
    read(length: number): string | undefined;
    readLine(): string | undefined;
    write(data: string): void;
    getLength(): number;
    erase(): void;
  }

  /** What `require` gives for each name. Add a driver here, in a file of your own, to give it types. */
  interface Modules {
    Storage: Storage;
  }
}

interface Pin {
  read(): boolean;
  write(value: boolean | number): void;
  set(): void;
  reset(): void;
  /** Returns the new state. */
  toggle(): boolean;
  mode(mode?: Espruino.PinMode): void;
  getMode(): Espruino.PinMode;
  pulse(value: boolean | number, milliseconds: number | number[]): void;
  analog(): number;
  pwm(duty: number, options?: Espruino.PwmOptions): void;
}

interface Serial extends Espruino.Emitter<{ data: [text: string]; framing: []; parity: [] }> {
  setup(baudRate?: number, options?: Espruino.SerialOptions): void;
  unsetup(): void;
  print(value: unknown): void;
  println(value: unknown): void;
  write(...data: Espruino.Data[]): void;
  /** Adds bytes as though they had been received. */
  inject(...data: Espruino.Data[]): void;
  available(): number;
  read(count?: number): string;
  flush(): void;
  isConnected(): boolean;
  setConsole(force?: boolean): void;
}

interface I2C {
  setup(options?: { scl?: Espruino.PinLike; sda?: Espruino.PinLike; bitrate?: number }): void;
  writeTo(address: number | { address: number; stop: boolean }, ...data: Espruino.Data[]): void;
  readFrom(address: number | { address: number; stop: boolean }, count: number): Uint8Array;
  readReg(address: number, register: number, count: number): Uint8Array;
}

interface SPI {
  setup(options?: {
    sck?: Espruino.PinLike;
    miso?: Espruino.PinLike;
    mosi?: Espruino.PinLike;
    baud?: number;
    mode?: 0 | 1 | 2 | 3;
    order?: 'msb' | 'lsb';
    bits?: number;
  }): void;
  send(data: number, select?: Pin): number;
  send(data: string, select?: Pin): string;
  send(data: Espruino.Data, select?: Pin): Uint8Array;
  /** A pin as the last argument is held low meanwhile. */
  write(...data: (Espruino.Data | Pin)[]): void;
}

interface OneWire {
  /** Returns whether any device answered. */
  reset(): boolean;
  /** The address of each device, as 16 hexadecimal digits. */
  search(command?: number): string[];
  /** Resets the bus, and picks one device. */
  select(address: string): void;
  /** Picks every device. */
  skip(): void;
  write(data: Espruino.Data, leavePowerOn?: boolean): void;
  read(): number;
  read(count: number): Uint8Array;
}

interface Date {
  /** 1 during summer time, and otherwise 0. */
  getIsDST(): number;
  toLocalISOString(): string;
}

interface Console {
  log(...values: unknown[]): void;
  debug(...values: unknown[]): void;
  info(...values: unknown[]): void;
  warn(...values: unknown[]): void;
  error(...values: unknown[]): void;
}

declare const Pin: { (pin: number | string): Pin; new (pin: number | string): Pin };
/** Made with `new`, these three are done in software, on any pins. */
declare const Serial: new () => Serial;
declare const I2C: new () => I2C;
declare const SPI: new () => SPI;
declare const OneWire: new (pin: Espruino.PinLike) => OneWire;

declare const console: Console;
declare const process: Espruino.Process;
declare const E: Espruino.Utilities;
declare const global: typeof globalThis & Record<string, unknown>;

declare function print(...values: unknown[]): void;
declare function require<Name extends keyof Espruino.Modules>(name: Name): Espruino.Modules[Name];
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A driver that has no types must be usable without casts.
declare function require<Module = any>(name: string): Module;
declare function atob(base64: string): string;
declare function btoa(data: Espruino.Data): string;

/** The wall clock, in seconds since 1970. */
declare function getTime(): number;
declare function setTime(seconds: number): void;
declare function setTimeout<Values extends unknown[]>(
  run: (...values: Values) => unknown,
  ms?: number,
  ...values: Values
): number;
declare function setInterval<Values extends unknown[]>(
  run: (...values: Values) => unknown,
  ms: number,
  ...values: Values
): number;
declare function changeInterval(id: number, ms: number): void;
/** With no argument, each of these three clears all of its kind. `undefined` is an error. */
declare function clearTimeout(...id: [number] | []): void;
declare function clearInterval(...id: [number] | []): void;
declare function clearWatch(...id: [number] | []): void;
declare function setWatch(
  run: (event: Espruino.WatchEvent) => unknown,
  pin: Espruino.PinLike,
  options?: Espruino.WatchOptions | boolean,
): number;

declare function pinMode(pin: Espruino.PinLike, mode?: Espruino.PinMode, automatic?: boolean): void;
declare function getPinMode(pin: Espruino.PinLike): Espruino.PinMode;
declare function digitalRead(pins: Espruino.PinLike | Espruino.PinLike[]): number;
declare function digitalWrite(pins: Espruino.PinLike | Espruino.PinLike[], value: number | boolean): void;
declare function digitalPulse(pin: Espruino.PinLike, value: number | boolean, milliseconds: number | number[]): void;
/** From 0 to 1. */
declare function analogRead(pin: Espruino.PinLike): number;
declare function analogWrite(pin: Espruino.PinLike, value: number, options?: Espruino.PwmOptions): void;

declare function peek8(address: number): number;
declare function peek16(address: number): number;
declare function peek32(address: number): number;
declare function poke8(address: number, value: number | number[]): void;
declare function poke16(address: number, value: number | number[]): void;
declare function poke32(address: number, value: number | number[]): void;

declare function getSerial(): string;
declare function setDeepSleep(isAllowed: boolean): void;
declare function echo(isOn: boolean): void;
declare function load(file?: string): void;
declare function save(): void;
declare function reset(eraseSaved?: boolean): void;

declare const HIGH: 1, LOW: 0;

// No board has all of the names below.
declare const USB: Serial, Bluetooth: Serial, LoopbackA: Serial, LoopbackB: Serial;
declare const Serial1: Serial, Serial2: Serial, Serial3: Serial, Serial4: Serial, Serial5: Serial, Serial6: Serial;
declare const I2C1: I2C, I2C2: I2C, I2C3: I2C;
declare const SPI1: SPI, SPI2: SPI, SPI3: SPI;
declare const LED: Pin, LED1: Pin, LED2: Pin, LED3: Pin;
declare const BTN: Pin, BTN1: Pin, BTN2: Pin, BTN3: Pin;
declare const A0: Pin, A1: Pin, A2: Pin, A3: Pin, A4: Pin, A5: Pin, A6: Pin, A7: Pin;
declare const A8: Pin, A9: Pin, A10: Pin, A11: Pin, A12: Pin, A13: Pin, A14: Pin, A15: Pin;
declare const B0: Pin, B1: Pin, B2: Pin, B3: Pin, B4: Pin, B5: Pin, B6: Pin, B7: Pin;
declare const B8: Pin, B9: Pin, B10: Pin, B11: Pin, B12: Pin, B13: Pin, B14: Pin, B15: Pin;
declare const C0: Pin, C1: Pin, C2: Pin, C3: Pin, C4: Pin, C5: Pin, C6: Pin, C7: Pin;
declare const C8: Pin, C9: Pin, C10: Pin, C11: Pin, C12: Pin, C13: Pin, C14: Pin, C15: Pin;
declare const D0: Pin, D1: Pin, D2: Pin, D3: Pin, D4: Pin, D5: Pin, D6: Pin, D7: Pin;
declare const D8: Pin, D9: Pin, D10: Pin, D11: Pin, D12: Pin, D13: Pin, D14: Pin, D15: Pin;
declare const D16: Pin, D17: Pin, D18: Pin, D19: Pin, D20: Pin, D21: Pin, D22: Pin, D23: Pin;
declare const D24: Pin, D25: Pin, D26: Pin, D27: Pin, D28: Pin, D29: Pin, D30: Pin, D31: Pin;
declare const D32: Pin, D33: Pin, D34: Pin, D35: Pin, D36: Pin, D37: Pin, D38: Pin, D39: Pin;
declare const D40: Pin, D41: Pin, D42: Pin, D43: Pin, D44: Pin, D45: Pin, D46: Pin, D47: Pin;
declare const H0: Pin, H1: Pin;
