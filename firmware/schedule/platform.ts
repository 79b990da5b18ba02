export interface Storage {
  read(name: string): string | undefined;
  write(name: string, text: string): boolean;
}

/** What schedules need from a board, beyond the HAL. Espruino's global object has this shape. A test on the host has neither part. */
export interface Platform {
  E?: Record<string, unknown>;
  require?(name: 'Storage'): Storage;
}
