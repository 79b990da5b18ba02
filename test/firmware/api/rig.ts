import { boot, spawn, type BootOptions } from 'tickwork';
import { createMockHal, type MockHal, type MockHalOptions } from 'tickwork/testing';
import { expect, onTestFinished } from 'vitest';

export interface Rig {
  hal: MockHal;
  /** What `note` was told, each as `label@milliseconds`. */
  log: string[];
  note(label: unknown): void;
  /** Notes the outcome of a call that blocks, made by a task of its own. Returns that task's id. */
  noteOutcome(label: string, call: () => unknown): number;
  /** Lets milliseconds pass, with tasks running. */
  run(millis: number): Promise<void>;
  /** What has reached `onError`, each as `name: message`. A test fails if it leaves any untaken. */
  takeErrors(): string[];
  /** From now on the board has no RAM to spare. */
  exhaustRam(): void;
}

/** Boots a fresh kernel in virtual time. */
export function startRig({ source, ...options }: BootOptions & Pick<MockHalOptions, 'source'> = {}): Rig {
  const hal = createMockHal({ source });
  const log: string[] = [];
  const errors: string[] = [];
  const note = (label: unknown): void => void log.push(`${label}@${hal.now() / 1000}`);
  boot(hal, { ...options, onError: (error, name) => errors.push(`${name}: ${(error as Error).message}`) });
  onTestFinished(() => expect(errors).toEqual([]));
  return {
    hal,
    log,
    note,
    noteOutcome: (label, call) => spawn(async () => note(`${label} ${await call()}`)),
    run: (millis) => hal.advanceAsync(millis * 1000),
    takeErrors: () => errors.splice(0),
    exhaustRam: () => void (hal.hasRoom = () => false),
  };
}

/** Values that no API takes as a whole number of ticks or microseconds. */
export const NOT_WHOLE = [NaN, Infinity, 1.5, '5', null, undefined] as unknown as number[];

/** Gets a value past the type checker, as JavaScript would. */
export function untyped(value: unknown): never {
  return value as never;
}

export function thrower(message: string): () => never {
  return () => {
    throw new Error(message);
  };
}
