/**
 * The part of Espruino that the HAL uses. It is declared here, and not as ambient globals, so that
 * nothing outside this folder can reach it and so that it can be compiled beside Node's types.
 */

/** An Espruino pin, such as `D2`. */
export type Pin = object | number;

export interface WatchOptions {
  repeat: boolean;
  edge: 'rising' | 'falling' | 'both';
  debounce?: number;
  irq?: boolean;
  hispeed?: boolean;
}

export interface Espruino {
  getTime(): number;
  setTime(seconds: number): void;
  setTimeout(callback: (argument: number) => void, millis: number, argument?: number): number;
  clearTimeout(id?: number): undefined;
  changeInterval(id: unknown, millis: number): void;
  setWatch(
    callback: (edge: { time: number; state: boolean }) => void,
    pin: Pin,
    options: WatchOptions,
  ): number | undefined;
  clearWatch(id?: number): undefined;
  print(text: string): void;
  atob(base64: string): string;
  E: {
    emit(event: string): void;
    stopEventPropagation(): void;
    on(event: string, listener: () => void): void;
    removeListener(event: string, listener: () => void): void;
    nativeCall<Routine>(address: number, signature: string, code?: string): Routine;
    toFlatString(...parts: (string | { data: number; count: number })[]): string | undefined;
    getAddressOf(value: string, flat: boolean): number;
    enableWatchdog(seconds: number, automatic: boolean): void;
    kickWatchdog(): void;
  };
  peek32(address: number): number;
  poke8(address: number, bytes: string): void;
  poke32(address: number, value: number): void;
  process: {
    '#onuncaughtException'?: unknown[];
    emit(event: string, error: unknown): void;
    prependListener(event: string, listener: (error: unknown) => void): void;
    memory(collect?: boolean): { free: number; total: number; blocksize: number };
    env: { BOARD: string; MODULES: string; EXPTR: number; EMULATED?: boolean };
  };
}
