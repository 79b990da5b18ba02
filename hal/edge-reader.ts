/**
 * The ordinary read of a pin source, which holds no news: both clocks are where the last comparison of them expects.
 * On ARM, firmware/native/edge-reader.ts takes the place of this file.
 */
import type { Hal } from './hal.ts';

/** What a comparison found. edge-clock.ts explains each field. */
export interface Fit {
  anchor: number;
  anchorBoard: number;
  rate: number;
  edges: number;
  edgeTime: number;
  period: number;
  lowest: number;
  highest: number;
  leeway: number;
}

export interface EdgeReader {
  /** Sets uptime to zero. A fit must follow. */
  reset(): void;
  follow(fit: Fit): void;
  /** Raises uptime to `time`, unless it is there already, and returns it with its fraction. */
  advanceTo(time: number): number;
  /** Uptime in whole microseconds. A read that does not suit the fit is left to `compare`. */
  now: Hal['now'];
}

/** @seldom */
export function createEdgeReader(readBoard: Hal['now'], count: () => number, compare: () => number): EdgeReader {
  let uptime: number;
  let fit: Fit;
  return {
    reset: () => void (uptime = 0),
    follow: (next) => void (fit = next),
    advanceTo: (time) => (uptime = time > uptime ? time : uptime),
    now(polling): number {
      let time = fit.anchor + (readBoard(polling) - fit.anchorBoard) * fit.rate;
      const edge = fit.edgeTime + (count() - fit.edges) * fit.period;
      if ((time -= edge) > fit.highest + fit.leeway || time < fit.lowest - fit.leeway) return compare();
      time = edge + (time > fit.highest ? fit.highest : time < fit.lowest ? fit.lowest : time);
      return Math.round((uptime = time > uptime ? time : uptime));
    },
  };
}
