/** What the console needs from a board, beyond the HAL. Espruino's global object has this shape, so it costs no RAM. */
export interface Platform {
  /** It is no kernel timer, so that the console answers under overload and under a tick source that has stopped. */
  setTimeout(job: () => void, millis: number): unknown;
  /** These two are absent in a test on the host. */
  process?: { memory(collect: boolean): { free: number; total: number } };
  require?(name: 'Storage'): {
    read(name: string): string | undefined;
    write(name: string, text: string): boolean;
  };
}

/** Sends text, and returns for how many milliseconds that keeps the line busy. */
export type Transmit = (text: string) => number;
