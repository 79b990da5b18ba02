/** What the console needs from a board, beyond the HAL. */
export interface Platform {
  /** Runs `job` from the event loop. It is no kernel timer, so that the console answers under overload. */
  later(job: () => void, millis: number): void;
  /** The board's own clock in milliseconds, which runs under every tick source. */
  millis(): number;
  readFile(name: string): string | undefined;
  writeFile(name: string, text: string): void;
}

/** Where replies go. */
export interface Output {
  write(text: string): void;
  /** How long one byte takes to send. */
  millisPerByte(): number;
  /** The most that one write may hold. Without it, each write is whole lines. */
  readonly chunk?: number;
}
