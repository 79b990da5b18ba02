import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { Emulator } from './emulator.ts';

const SLICE_MICROS = 5000;

export interface PaceOptions {
  /** Emulated time. By default there is no end. */
  readonly micros?: number;
  /** Never get ahead of the host's clock, for when a person or a program is talking to the board. */
  readonly realTime: boolean;
  readonly signal: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/** Runs an emulator in slices, so that sockets and signals are served in between. */
export async function runPaced(
  emulator: Emulator,
  { micros = Infinity, realTime, signal, onProgress }: PaceOptions,
): Promise<void> {
  const start = emulator.now;
  const end = start + micros;
  // When the slice may end, by the host's clock. It adds up, because a host's timer can wake a little early.
  let dueMs = performance.now();
  while (!signal.aborted && end - emulator.now >= 0.001) {
    dueMs = Math.max(dueMs, performance.now() - SLICE_MICROS / 1000) + SLICE_MICROS / 1000;
    emulator.run(Math.min(SLICE_MICROS, end - emulator.now));
    onProgress?.(Math.min(1, (emulator.now - start) / micros));
    const spareMs = realTime ? dueMs - performance.now() : 0;
    await (spareMs >= 1 ? delay(spareMs) : nextTurn());
  }
}
