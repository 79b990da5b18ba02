/** Does the console's work a little at a time, and sends no faster than the line, so that timers run meanwhile. */
import type { Platform, Transmit } from './platform.ts';
import { isOpen } from './prepare.ts';

/** A turn takes no further step once it has this much to send, has run this long, or has taken this many. */
const TURN_BYTES = 16;
const TURN_MILLIS = 6;
const TURN_STEPS = 16;

/**
 * `work` does one step and returns the text to send, which may be empty, or nothing when there is no work.
 * `chunk` is the most that one write may hold, or 0 for a line. Returns the function to call when there is new work.
 * @seldom
 */
export function createPump(
  work: () => string | undefined,
  transmit: Transmit,
  chunk: number,
  platform: Platform,
): () => void {
  let unsent = '';
  let began = 0;
  let pause = 0;
  let turns = 0;

  function turnAfterPause(): void {
    const own = ++turns;
    platform.setTimeout(() => {
      if (own !== turns) return;
      pause = 0;
      turn();
    }, pause);
  }

  // A call goes ahead of a turn that is overdue, which the application's bare `clearTimeout()` may have cleared.
  function turn(): void {
    if (!isOpen() || Math.abs(Date.now() - began) < pause) return;
    let text: string | undefined = unsent.slice(0, chunk || unsent.indexOf('\n') + 1);
    began = Date.now();
    unsent = unsent.slice(text.length);
    pause = text ? transmit(text) : 0;
    // The next turn is asked for first, as Ctrl-C or a full RAM can break the work off.
    turnAfterPause();
    for (let steps = text ? 0 : TURN_STEPS; steps-- && (text = work()) !== undefined;) {
      if ((unsent += text).length >= TURN_BYTES || Date.now() - began > TURN_MILLIS) break;
    }
    if (text === undefined && !unsent) turns++;
  }

  return turn;
}
