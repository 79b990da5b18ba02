/** Does the console's work a little at a time, and sends no faster than the line, so that no write blocks. */
import type { Output, Platform } from './platform.ts';

/** Work goes on in one turn until it has this much to send, or has taken this many steps. */
const TURN_BYTES = 16;
const TURN_STEPS = 8;
/** A turn this overdue, in ms, was lost to the application's bare `clearTimeout()`. */
const OVERDUE = 1000;

export interface Pump {
  send(text: string): void;
  /** Call when there is new work. */
  kick(): void;
}

/** `work` does one step, and returns whether there may be more. */
export function createPump(work: () => boolean, output: Output, platform: Platform): Pump {
  let unsent = '';
  let dueAt: number | undefined;
  let chain = 0;

  function turn(own: number): void {
    if (own !== chain) return;
    let more = true;
    for (let steps = 0; more && unsent.length < TURN_BYTES && steps < TURN_STEPS; steps++) more = work();
    const text = output.chunk ? unsent.slice(0, output.chunk) : unsent;
    unsent = unsent.slice(text.length);
    if (text) output.write(text);
    dueAt = undefined;
    if (!more && !text) return;
    const pause = text.length * output.millisPerByte();
    dueAt = platform.millis() + pause;
    platform.later(() => turn(own), pause);
  }

  return {
    send: (text) => (unsent += text),
    kick(): void {
      if (dueAt === undefined || Math.abs(platform.millis() - dueAt) > OVERDUE) turn(++chain);
    },
  };
}
