import type { Hardware } from '../hardware/hardware.ts';
import type { Realm } from '../sandbox/realm.ts';

/** How the interpreter starts again. */
export type Restart =
  { cause: 'load'; file?: string } | { cause: 'reset'; erasesProgram: boolean } | { cause: 'reboot' };

/** What the built-in functions tell the simulation. */
export interface Outlets {
  /** Text that left a serial port. The console is on `USB` until the program moves it. */
  transmit(port: string, text: string): void;
  /** Something that the user should know of the simulator. */
  notice(text: string): void;
  /** Both end the running code. */
  restart(how: Restart): never;
  watchdogBites(): never;
}

/** What each part of the simulated Espruino is built on. */
export interface Machine {
  readonly hardware: Hardware;
  readonly realm: Realm;
  readonly outlets: Outlets;
}

export type Globals = Record<string, unknown>;
