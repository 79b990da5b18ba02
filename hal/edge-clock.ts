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
/** The weight, as time, of the rate that is assumed when learning begins. */
const PRIOR = 10000;
/** One disagreement may be a late reader. This many in a row mean that the signal is gone. */
const LOST = 2;

export function edgeClock(board: Hal, counter: EdgeCounter, hz: number, onHealth?: (health: Health) => void): Hal {
  const divider = createDivider(hz);
  const period = 1e6 / hz;
  const memory = Math.max(6e7, 1000 * period);

  let uptime: number;
  /** The count at the last read that found new edges, and the uptime that those edges stand for. */
  let edges: number;
  let edgeTime: number;
  /**
   * The phase of the edges is unknown, so uptime is not simply put between `edgeTime` and a period
   * later. These are its extreme offsets from `edgeTime` so far, and they are kept a period apart at most.
   */
  let lowest: number;
  let highest: number;
  /** Both clocks at that read. */
  let anchor: number;
  let anchorBoard: number;
  /** Both clocks' progress while they have agreed. Their ratio is the board's rate. */
  let learned: number;
  let learnedBoard: number;
  /** No edge has come for longer than any error of the board's clock explains. */
  let silent: boolean;
  let disagreements: number;
  let reported: Health;
  let reportQueued: boolean;

  const health = (): Health => (silent || disagreements >= LOST ? 'signal lost' : 'ok');
  const uncertainty = (): number => Math.min(WORST_ERROR, (4 * period + READ_JITTER) / learnedBoard);

  function report(): void {
    // Edges that waited behind busy code have been counted by now.
    now();
    reportQueued = false;
    if (reported === health()) return;
    reported = health();
    if (onHealth) onHealth(reported);
  }

  function now(polling?: boolean): number {
    const boardTime = board.now(polling);
    const fresh = counter.count() - edges;
    const expected = ((boardTime - anchorBoard) * learned) / learnedBoard;
    const counted = fresh && divider.advance(fresh);
    const agrees = Math.abs(counted - expected) <= READ_SKEW + 2 * period + expected * (WANDER + uncertainty());
    let time = anchor + expected;

    if (agrees && !silent) {
      edgeTime += counted;
      const offset = Math.max(Math.min(time - edgeTime, lowest + period), highest - period);
      if (offset < lowest) lowest = offset;
      if (offset > highest) highest = offset;
      time = edgeTime + offset;
      if (fresh) {
        const forget = learnedBoard > memory ? 0.5 : 1;
        learned = learned * forget + Math.max(time, uptime) - anchor;
        learnedBoard = learnedBoard * forget + boardTime - anchorBoard;
        disagreements = 0;
      }
    } else if (fresh) {
      // Some edges were missed, or were noise. Counting goes on from the board's time, without a step.
      edgeTime = time;
      lowest = highest = 0;
      learned *= PRIOR / learnedBoard;
      learnedBoard = PRIOR;
      disagreements = silent ? 1 : disagreements + 1;
    }
    silent = !fresh && (silent || !agrees);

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

  function setAlarm(time: number): void {
    if (time >= NEVER) return board.setAlarm(NEVER);
    const left = time - now();
    let wait = (left * learnedBoard) / learned;
    // While the rate is uncertain, aim early and look again, as waking late could not be undone.
    if (wait * uncertainty() > period + 2 * READ_JITTER) wait *= 1 - uncertainty();
    // Uptime stands still while an edge is overdue, and there is no sense in spinning on it.
    if (left > 0 && !silent && uptime >= edgeTime + lowest + period) wait = Math.max(wait, Math.min(period / 32, READ_SKEW));
    board.setAlarm(Math.ceil(board.now() + wait));
  }

  return derive(board, {
    name: 'pin ' + hz + ' Hz',
    start(onAlarm, onWallClock): void {
      counter.start();
      edges = counter.count();
      uptime = edgeTime = lowest = highest = anchor = anchorBoard = disagreements = 0;
      learned = learnedBoard = PRIOR;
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
      now();
      return health();
    },
  });
}
