/**
 * A source that keeps the time of an outside square wave.
 *
 * The count of edges, through the fractional divider, says which period the present lies in. The
 * board's own clock places it within that period, predicts when to wake, and takes over while the
 * signal is missing. Nothing runs between reads, so the two clocks are compared at each read.
 */
import { derive } from './derive.ts';
import { createDivider } from './divider.ts';
import { NEVER } from './hal.ts';
import type { Hal, Health } from './hal.ts';

export interface EdgeCounter {
  start(): void;
  stop(): void;
  /** Rising edges so far. It never goes back. */
  count(): number;
}

/** The two clocks are not read at one instant: a garbage collection can come between. */
const READ_SKEW = 15000;
/** The same for a usual pair of reads. */
const READ_JITTER = 1000;
/** How far the board's clock may be off before its rate is known, and how far that may then wander. */
const WORST_ERROR = 0.15;
const WANDER = 0.01;
/** Over less time than this, the jitter of the reads would spoil a measurement of the board's rate. */
const LEAST_SPAN = 1e6;
/** One disagreement may be a late reader. This many in a row mean that the signal is gone. */
const LOST = 2;

export function edgeClock(board: Hal, counter: EdgeCounter, hz: number, onHealth?: (health: Health) => void): Hal {
  const divider = createDivider(hz);
  const period = 1e6 / hz;
  const memory = Math.max(6e7, 1000 * period);
  /** The interpreter cannot tell where in so short a period it is. */
  const isFast = period < READ_JITTER;
  /** How long to wait for an edge that is overdue before looking again. */
  const patience = Math.min(period, Math.max(READ_JITTER, period / 64));

  let uptime: number;
  /** The count at the last comparison that found new edges, and the uptime that those edges stand for. */
  let edges: number;
  let edgeTime: number;
  /**
   * The phase of the edges is unknown, so uptime is not simply put between `edgeTime` and a period
   * later. These are its extreme offsets from `edgeTime` so far, and they are kept a period apart at most.
   */
  let lowest: number;
  let highest: number;
  /** How far outside those offsets the board's clock may put a read that needs no comparison. */
  let leeway: number;
  /** Both clocks at that comparison. */
  let anchor: number;
  let anchorBoard: number;
  /** Both clocks' progress since they last disagreed. */
  let span: number;
  let spanBoard: number;
  /** Uptime for each microsecond of the board's clock, and by what fraction that may be off. */
  let rate: number;
  let doubt: number;
  /** No edge has come for longer than any error of the board's clock explains. */
  let silent: boolean;
  let disagreements: number;
  let reported: Health;
  let reportQueued: boolean;

  const health = (): Health => (silent || disagreements >= LOST ? 'signal lost' : 'ok');

  function report(): void {
    // Edges that waited behind busy code have been counted by now.
    compare();
    reportQueued = false;
    if (reported === health()) return;
    reported = health();
    if (onHealth) onHealth(reported);
  }

  /** Lets the next edges count from `time`, and trusts the board's rate no further than at power-on. */
  function countFrom(time: number): void {
    edgeTime = time;
    lowest = span = spanBoard = 0;
    highest = isFast ? period : 0;
    doubt = WORST_ERROR + Math.abs(rate - 1);
  }

  function learn(progress: number, progressBoard: number): void {
    const kept = spanBoard > memory ? 0.5 : 1;
    span = span * kept + progress;
    spanBoard = spanBoard * kept + progressBoard;
    if (spanBoard < LEAST_SPAN) return;
    rate = span / spanBoard;
    doubt = Math.min(WORST_ERROR + Math.abs(rate - 1), (4 * period + READ_JITTER) / spanBoard);
  }

  /** Reads both clocks, decides which one to believe, and returns the uptime. */
  function compare(): number {
    const boardTime = board.now();
    const fresh = counter.count() - edges;
    const expected = (boardTime - anchorBoard) * rate;
    const counted = fresh && divider.advance(fresh);
    const agrees = Math.abs(counted - expected) <= READ_SKEW + 2 * period + expected * (WANDER + doubt);
    let time = anchor + expected;

    if (agrees && !silent) {
      edgeTime += counted;
      const offset = Math.max(Math.min(time - edgeTime, lowest + period), highest - period);
      if (offset < lowest) lowest = offset;
      if (offset > highest) highest = offset;
      time = edgeTime + offset;
      if (fresh) {
        learn(Math.max(time, uptime) - anchor, boardTime - anchorBoard);
        disagreements = 0;
      }
    } else if (fresh) {
      // Some edges were missed, or were noise. Counting goes on from the board's time, without a step.
      countFrom(time);
      disagreements = silent ? 1 : disagreements + 1;
    }
    silent = !fresh && (silent || !agrees);
    leeway = silent || disagreements ? -Infinity : isFast ? 2 * READ_JITTER : 0;

    if (time > uptime) uptime = time;
    if (fresh) {
      edges += fresh;
      anchor = uptime;
      anchorBoard = boardTime;
    }
    if (reported !== health() && !reportQueued) {
      reportQueued = true;
      board.defer(report);
    }
    return Math.round(uptime);
  }

  /** Most reads hold no news, and they take a third of the time of a comparison. */
  function now(polling?: boolean): number {
    let time = anchor + (board.now(polling) - anchorBoard) * rate;
    const edge = edgeTime + (counter.count() - edges) * period;
    if ((time -= edge) > highest + leeway || time < lowest - leeway) return compare();
    if ((time = edge + (time > highest ? highest : time < lowest ? lowest : time)) > uptime) uptime = time;
    return Math.round(uptime);
  }

  function setAlarm(time: number): void {
    if (time >= NEVER) return board.setAlarm(NEVER);
    // Callbacks have run by now, so this is where a comparison makes nothing late.
    const mayBeQuick = isFast && time > uptime + period && board.now() - anchorBoard < LEAST_SPAN;
    const left = time - (mayBeQuick ? now() : compare());
    let wait = left / rate;
    // While the rate is in doubt, aim early and look again, as waking late could not be undone.
    if (wait * doubt > period + 2 * READ_JITTER) wait *= 1 - doubt;
    // Uptime stands still while an edge is overdue, and there is no sense in spinning on it.
    if (left > 0 && !silent && uptime >= edgeTime + lowest + period) wait = Math.max(wait, patience / rate);
    board.setAlarm(Math.ceil(board.now() + wait));
  }

  return derive(board, {
    name: 'pin ' + hz + ' Hz',
    start(onAlarm, onWallClock): void {
      counter.start();
      edges = counter.count();
      uptime = anchor = anchorBoard = disagreements = leeway = 0;
      rate = 1;
      countFrom(0);
      reported = 'ok';
      silent = reportQueued = false;
      board.start(onAlarm, onWallClock);
    },
    stop(): void {
      counter.stop();
      board.stop();
    },
    now,
    setAlarm,
    health(): Health {
      compare();
      return health();
    },
  });
}
