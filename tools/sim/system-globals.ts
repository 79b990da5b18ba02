/** Printing, Storage, `E` and `process`: as much of them as a program about time needs. */
import { EventEmitter } from 'node:events';
import type { BoardProfile } from '../../boards/index.ts';
import type { BoardEvent, VirtualBoard } from '../../hal/mock/virtual-board.ts';

export interface SystemHooks {
  print(text: string): void;
  onWatchdogReset(): void;
}

const ROOM_TEMPERATURE = 21;

/** Espruino's layout for a small value. It breaks a large one into lines, which this does not. */
function show(value: unknown, depth: number): string {
  if (typeof value === 'string') return depth ? JSON.stringify(value) : value;
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth > 4) return '...';
  if (Array.isArray(value)) return `[ ${value.map((item) => show(item, depth + 1)).join(', ')} ]`;
  if ('toString' in value && String(value) !== '[object Object]') return String(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${show(item, depth + 1)}`)
    .join(', ')} }`;
}

function createStorage(): object {
  const files = new Map<string, string>();
  const write = (name: string, data: unknown): boolean =>
    !!files.set(name, typeof data === 'string' ? data : JSON.stringify(data));
  return {
    write,
    writeJSON: (name: string, data: unknown) => write(name, JSON.stringify(data)),
    read: (name: string) => files.get(name),
    readJSON(name: string, quietly?: boolean): unknown {
      try {
        return files.has(name) ? JSON.parse(files.get(name)!) : undefined;
      } catch (error) {
        if (!quietly) throw error;
        return undefined;
      }
    },
    erase: (name: string) => void files.delete(name),
    list: (pattern?: RegExp) => [...files.keys()].filter((name) => !pattern || pattern.test(name)),
  };
}

function createE(board: VirtualBoard, hooks: SystemHooks): object {
  let timeout = Infinity;
  let bite: BoardEvent | undefined;
  function kickWatchdog(): void {
    if (bite) board.unschedule(bite);
    bite = timeout < Infinity ? board.schedule(board.time + timeout, hooks.onWatchdogReset) : undefined;
  }
  return Object.assign(new EventEmitter(), {
    enableWatchdog(seconds: number, automatic = true): void {
      timeout = automatic ? Infinity : seconds * 1e6;
      kickWatchdog();
    },
    kickWatchdog,
    getTemperature: () => ROOM_TEMPERATURE,
    getConsole: () => 'USB',
    clip: (value: number, least: number, most: number) => Math.min(most, Math.max(least, value)),
    sum: (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value, 0),
    // Neither has anything to do here.
    defrag: () => undefined,
    getErrorFlags: () => [],
  });
}

export function systemGlobals(profile: BoardProfile, board: VirtualBoard, hooks: SystemHooks): Record<string, unknown> {
  const storage = createStorage();
  const print = (...values: unknown[]): void => hooks.print(`${values.map((value) => show(value, 0)).join(' ')}\n`);
  return {
    print,
    console: { log: print, debug: print, info: print, warn: print, error: print },
    E: createE(board, hooks),
    process: { env: { BOARD: profile.firmwareIds[0], MODULES: 'Storage' }, version: profile.minimumFirmware },
    atob,
    btoa,
    require(name: string): object {
      if (name === 'Storage') return storage;
      throw new Error(
        `The simulator has no module ${JSON.stringify(name)}. It has only "Storage"; "tickwork emulate" has the rest.`,
      );
    },
  };
}
