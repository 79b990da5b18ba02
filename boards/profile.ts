export type BoardId =
  'pico' | 'wifi' | 'original' | 'rp2040' | 'rp2350' | 'puck' | 'mdbt42q' | 'bangle2' | 'esp32' | 'linux';

/** What Tickwork knows about a board. The figures are those of Espruino's own board file. */
export interface BoardProfile {
  /** The value of `--board`. */
  readonly id: BoardId;
  readonly name: string;
  readonly chip: string;
  readonly arch: 'arm' | 'xtensa' | 'host';
  /** The file in Espruino's `boards/` folder that the figures come from. */
  readonly boardFile: string;
  /** Every value of `process.env.BOARD` that means this board. */
  readonly firmwareIds: readonly string[];
  /** Before 2v25, Espruino misreads expressions and loops that minified code is full of. */
  readonly minimumFirmware: string;
  /** Variable blocks of RAM. `Infinity` where the interpreter grows on demand. */
  readonly blocks: number;
  /** The size of Storage when it is empty. */
  readonly storageBytes: number;
  /** How many of the interpreter's time units make a second. The clock may advance in coarser steps. */
  readonly clockUnitsPerSecond: number;
  /** The speed of the console when it is on a UART. USB ignores it. */
  readonly consoleBaud: number;
  /** The Storage file that holds the application. Espruino runs `.bootcde` at power-up. */
  readonly programFile: string;
  /** The Storage file that lists the application in the board's launcher, if it has one. */
  readonly launcherFile?: string;
  /** Global name to pin name. */
  readonly leds: Readonly<Record<string, string>>;
  /** Global name to pin name. */
  readonly buttons: Readonly<Record<string, string>>;
  readonly pins: readonly string[];
  readonly serials: readonly string[];
  /** The id that an owner of this board is likely to type by mistake. */
  readonly confusedWith?: BoardId;
}
