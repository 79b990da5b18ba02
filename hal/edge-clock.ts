/**
 * A source that keeps the time of an outside square wave.
 *
 * The count of edges, through the fractional divider, says which period the present lies in. The
 * board's own clock places it within that period, predicts when to wake, and takes over while the
 * signal is missing. Nothing runs between reads, so the two clocks are compared at each read.
 */
import { createEdgeReader } from '#edge-reader';
import { derive } from './derive.ts';
import { createDivider } from './divider.ts';
import { NEVER } from './hal.ts';
import type { Hal, Health } from './hal.ts';

export interface EdgeCounter {
  start(): void;
  stop(): void;
  /** Rising edges so far. It never goes back. */
  count: () => number;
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

/** @seldom */
export function edgeClock(board: Hal, counter: EdgeCounter, hz: number, onHealth?: (health: Health) => void): Hal {
  const divider = createDivider(hz);
  const period = 1e6 / hz;
  const memory = Math.max(6e7, 1000 * period);
  /** The interpreter cannot tell where in so short a period it is. */
  const isFast = period < READ_JITTER;
  /** How long to wait for an edge that is overdue before looking again. */
  const patience = Math.min(period, Math.max(READ_JITTER, period / 64));

  const reader = createEdgeReader(board.now, counter.count, compare);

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
  /** A report that has not come by this time of the board's was broken off, or is held up, and is asked for again. */
  let reportDue: number;

  const health = (): Health => (silent || disagreements >= LOST ? 'signal lost' : 'ok');

  function report(): void {
    // Edges that waited behind busy code have been counted by now.
    compare();
    reportDue = 0;
    if (reported === health()) return;
    reported = health();
    if (onHealth) onHealth(reported);
  }

  /** Forgets the phase of the edges, and trusts the board's rate no further than at power-on. */
  function forget(): void {
    lowest = span = spanBoard = 0;
    highest = isFast ? period : 0;
    doubt = WORST_ERROR + Math.abs(rate - 1);
  }

  function learn(progress: number, progressBoard: number): void {
    const kept = spanBoard > memory ? 0.5 : 1;
    progress += span * kept;
    // One statement, so that the two are never left apart.
    span = ((spanBoard = spanBoard * kept + progressBoard), progress);
    if (spanBoard < LEAST_SPAN) return;
    rate = span / spanBoard;
    doubt = Math.min(WORST_ERROR + Math.abs(rate - 1), (4 * period + READ_JITTER) / spanBoard);
  }

  function publish(): void {
    reader.follow({ anchor, anchorBoard, rate, edges, edgeTime, period, lowest, highest, leeway });
  }

  /** Reads both clocks, decides which one to believe, and returns the uptime. */
  function compare(): number {
    const boardTime = board.now();
    const count = counter.count();
    const fresh = count - edges;
    const expected = (boardTime - anchorBoard) * rate;
    const counted = fresh && divider.advance(fresh);
    const agrees = Math.abs(counted - expected) <= READ_SKEW + 2 * period + expected * (WANDER + doubt);
    let time = anchor + expected;
    let lastEdge = time;

    if (agrees && !silent) {
      lastEdge = edgeTime + counted;
      const offset = Math.max(Math.min(time - lastEdge, lowest + period), highest - period);
      if (offset < lowest) lowest = offset;
      if (offset > highest) highest = offset;
      time = reader.advanceTo(lastEdge + offset);
      if (fresh) {
        learn(time - anchor, boardTime - anchorBoard);
        disagreements = 0;
      }
    } else {
      time = reader.advanceTo(time);
      // Some edges were missed, or were noise. Counting goes on from the board's time, without a step.
      if (fresh) {
        forget();
        disagreements = silent ? 1 : disagreements + 1;
      }
    }
    // One statement that works nothing out, so that however a comparison is broken off, no edge counts twice.
    if (fresh) edges = ((edgeTime = lastEdge), (anchor = time), (anchorBoard = boardTime), count);
    silent = !fresh && (silent || !agrees);
    leeway = silent || disagreements ? -Infinity : isFast ? 2 * READ_JITTER : 0;
    publish();

    if (reported !== health() && boardTime >= reportDue) {
      board.defer(report);
      reportDue = boardTime + LEAST_SPAN;
    }
    return Math.round(time);
  }

  function setAlarm(time: number): void {
    if (time >= NEVER) return board.setAlarm(NEVER);
    // Callbacks have run by now, so this is where a comparison makes nothing late.
    const mayBeQuick = isFast && time > reader.advanceTo(0) + period && board.now() - anchorBoard < LEAST_SPAN;
    const present = mayBeQuick ? reader.now() : compare();
    const left = time - present;
    let wait = left / rate;
    // While the rate is in doubt, aim early and look again, as waking late could not be undone.
    if (wait * doubt > period + 2 * READ_JITTER) wait *= 1 - doubt;
    // Uptime stands still while an edge is overdue, and there is no sense in spinning on it.
    if (left > 0 && !silent && present + 1 > edgeTime + lowest + period) wait = Math.max(wait, patience / rate);
    board.setAlarm(Math.ceil(board.now() + wait));
  }

  return derive(board, {
    name: 'pin ' + hz + ' Hz',
    start(onAlarm, onWallClock): void {
      counter.start();
      edges = counter.count();
      edgeTime = anchor = anchorBoard = disagreements = leeway = reportDue = 0;
      rate = 1;
      forget();
      reported = 'ok';
      silent = false;
      reader.reset();
      publish();
      board.start(onAlarm, onWallClock);
    },
    stop(): void {
      counter.stop();
      board.stop();
    },
    now: reader.now,
    setAlarm,
    health(): Health {
      compare();
      return health();
    },
  });
}
