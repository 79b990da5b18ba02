/** What `simulate` takes and gives. This file has only types, so that naming them loads nothing. */
import type { BoardId } from '../../boards/profile.ts';
import type { Device } from './hardware/devices.ts';

export type { Device, DeviceBoard, I2CDevice, OneWireDevice, SPIDevice } from './hardware/devices.ts';

export interface SimulateOptions {
  /** Only this board's pins and ports exist. By default those of every board do. */
  board?: BoardId;
  /** The time of day at power-on. Text without a zone is UTC. The default is 2026-01-01T00:00:00Z. */
  date?: Date | string;
  /** Fake devices for I2C, SPI and OneWire. */
  devices?: readonly Device[];
  /** The levels of input pins at power-on, from 0 to 1. */
  pins?: Readonly<Record<string, number>>;
  /** The files that are in Storage at power-on. */
  storage?: Readonly<Record<string, string>>;
  /** How much faster than true time the board's own clock runs. */
  clockErrorPpm?: number;
}

/** Times are true microseconds. The application hears of `set`, `press`, `wave`, `send` and `setDate` in the next `advance`. */
export interface SimulatedBoard {
  /** Lets time pass. It stops at the first uncaught error, and rejects with it. */
  advance(duration: number): Promise<void>;
  /** Cuts the power for `duration`, by default for no time, and starts the application again. Storage stays; the clock is lost. */
  powerCycle(duration?: number): Promise<void>;
  /** The time since `simulate`. */
  readonly now: number;
  /** The lines that the application has printed so far. */
  readonly output: string[];

  read(pin: string): 0 | 1;
  /** From 0 to 1: the duty cycle after `analogWrite`. */
  level(pin: string): number;
  /** Drives an input. A level between 0 and 1 is for `analogRead`. */
  set(pin: string, level: number | boolean): void;
  /** Holds a pin high for the next 100 ms. */
  press(pin: string): void;
  /** Drives a pin with a square wave, or ends the wave if there is no rate. */
  wave(pin: string, hz?: number): void;

  /** Gives text to a serial port. */
  send(port: string, text: string): void;
  /** All that the application has written to a serial port. */
  sent(port: string): string;
  /** Sets the board's clock, as `setTime` does. */
  setDate(date: Date | string): void;
  /** A file in Storage, whether it was made by `write` or by `open`. */
  readFile(name: string): string | undefined;
}
