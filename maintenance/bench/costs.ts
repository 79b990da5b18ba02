/** What each operation costs, and how late timers run, as more of them are pending. */
import type { Probe } from './probe.ts';

const PENDING = [0, 10, 100, 500];

/** Times are milliseconds. */
export interface Costs {
  pending: number;
  hop: number;
  expiry: number;
  startAndCancel: number;
  restart: number;
  lateMedian: number;
  late99: number;
  lateWorst: number;
  /** Blocks of RAM in use. */
  blocks: number;
}

const REPEATS = 50;
const PERIOD_MS = 50;
const EXPIRIES = 20;
const LATENESS_SAMPLES = 200;

function expiryCost(probe: Probe): number {
  probe.ask('count', PERIOD_MS);
  const awake = probe.runAsleep(EXPIRIES * PERIOD_MS * 1000);
  probe.ask('stop');
  return awake / EXPIRIES;
}

/** The lateness in microseconds of the calls from `from` up to `to`, counted from just before the call that started the timer. */
export function latenessOf(probe: Probe, periodMs: number, from: number, to: number): number[] {
  return probe.ask<number[]>('stamps', from, to).map((time, index) => time - (from + index + 1) * periodMs * 1000);
}

export function stampCalls(probe: Probe, periodMs: number, count: number): void {
  probe.ask('stamp', periodMs, count);
  probe.runAsleep(count * periodMs * 1000);
  probe.ask('stop');
}

export function measureCosts(probe: Probe): Costs[] {
  return PENDING.map((pending) => {
    const blocks = probe.ask('fill', pending);
    // This takes any growth of the queue out of the times.
    probe.ask('startAndCancel', 1);
    const times = {
      hop: probe.ask('hop', REPEATS),
      startAndCancel: probe.ask('startAndCancel', REPEATS),
      restart: probe.ask('restart', REPEATS),
      expiry: expiryCost(probe),
    };
    stampCalls(probe, PERIOD_MS, LATENESS_SAMPLES);
    const late = latenessOf(probe, PERIOD_MS, 0, LATENESS_SAMPLES).sort((one, other) => one - other);
    const percentile = (fraction: number): number => late[Math.ceil(late.length * fraction) - 1] / 1000;
    return {
      pending,
      blocks,
      ...times,
      lateMedian: percentile(0.5),
      late99: percentile(0.99),
      lateWorst: percentile(1),
    };
  });
}
