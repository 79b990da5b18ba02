/**
 * Learns the trim from reference pulses. It measures the reference's period on the untrimmed
 * source, so the trim that it sets never feeds back, and there is no loop to settle.
 */
import { kernel, onShutdown } from '../boot.ts';
import { fail, reject } from '../checks.ts';
import { setTrim, trimState } from './trim.ts';

/** Starts reporting pulses, each with its age in microseconds. Returns the function that stops it. */
export type Pulses = (listener: (age: number) => void) => () => void;

/** Each pulse runs JavaScript. */
const FASTEST_HZ = 100;
/** How far off the source may be, and how closely the first periods must agree with each other. */
const CAPTURE = 0.15;
const AGREEMENT = 0.002;
const PERIODS_TO_LOCK = 3;
/** After this many periods without a good pulse, the trim is held and the search begins again. */
const HOLD_AFTER = 8;
/** A pulse may be off its expected time by this, in µs, plus a multiple of the jitter seen so far. */
const LEAST_WINDOW = 100;

/** @seldom */
export function followReference(pulses: Pulses, hz: number): () => void {
  if (typeof hz !== 'number' || !(hz > 0 && hz <= FASTEST_HZ)) reject('hz', hz);
  const trim = trimState();
  const hal = kernel().hal;
  if (trim.reference) fail('discipline is running already');
  const nominal = 1e6 / hz;
  /** How many periods the average reaches back. */
  const memory = Math.max(16, 32 * hz);

  let last = -Infinity;
  let agreeing = 0;
  let measured = 0;
  let periods = 0;
  let jitter = 0;
  let learned = false;

  function onPulse(time: number): void {
    const gap = time - last;
    if (gap > HOLD_AFTER * nominal) {
      last = time;
      agreeing = 0;
      return;
    }
    const locked = agreeing >= PERIODS_TO_LOCK;
    const period = agreeing ? measured / periods : nominal;
    // More than one if pulses went missing.
    const count = locked ? Math.round(gap / period) : 1;
    const error = Math.abs(gap - count * period);
    if (gap < nominal * (1 - CAPTURE)) return;

    if (locked) {
      if (error > LEAST_WINDOW + 6 * jitter) return;
      jitter += (error - jitter) / 4;
    } else if (gap > nominal * (1 + CAPTURE)) {
      // Almost any longer gap fits some number of periods, so the search goes by single ones.
      last = time;
      return;
    } else {
      jitter = nominal * AGREEMENT + LEAST_WINDOW;
      if (!agreeing || error > jitter) agreeing = measured = periods = 0;
      agreeing++;
    }
    last = time;
    const kept = Math.min(1, memory / (periods + count));
    measured = measured * kept + gap;
    periods = periods * kept + count;
    if (agreeing < PERIODS_TO_LOCK) return;
    learned = true;
    setTrim(((nominal * periods) / measured - 1) * 1e6);
  }

  const unwatch = pulses((age) => onPulse(hal.now() - age));
  const forget = onShutdown(unwatch);
  const state = (trim.reference = (): string =>
    agreeing >= PERIODS_TO_LOCK && hal.now() - last < HOLD_AFTER * nominal
      ? 'locked'
      : learned
        ? 'holding'
        : 'searching');
  return () => {
    unwatch();
    forget();
    if (trim.reference === state) trim.reference = undefined;
  };
}
