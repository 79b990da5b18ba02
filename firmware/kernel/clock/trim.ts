/** Corrects the rate of any source. The kernel reads the source directly until a trim is first set. */
import { critical, useClock } from '#engine';
import { NEVER } from '../../../hal/hal.ts';
import { kernel, perBoot } from '../boot.ts';
import { reject } from '../checks.ts';

/** Wide enough for the RC oscillator of a board without a crystal. */
export const MAX_TRIM_PPM = 200000;

interface Trim {
  ppm: number;
  /** The source's time, and uptime, when the trim was set. */
  source: number;
  uptime: number;
  /** Set while `discipline` runs: says how it fares. */
  reference?: () => string;
}

export const trimState = /*#__PURE__*/ perBoot((): Trim => ({ ppm: 0, source: 0, uptime: 0 }));

/** Makes uptime run `ppm` parts per million faster than the source, from now on and without a step. @seldom */
export function setTrim(ppm: number): void {
  if (typeof ppm !== 'number' || !(Math.abs(ppm) <= MAX_TRIM_PPM)) reject('ppm', ppm);
  const trim = trimState();
  const hal = kernel().hal;
  critical(() => {
    const read = hal.now;
    const source = read();
    const uptime = (trim.uptime += (source - trim.source) * (1 + trim.ppm / 1e6));
    const rate = 1 + ppm / 1e6;
    trim.source = source;
    trim.ppm = ppm;
    useClock(
      (polling) => Math.round(uptime + (read(polling) - source) * rate),
      (time) => hal.setAlarm(time < NEVER ? Math.min(Math.ceil(source + (time - uptime) / rate), NEVER) : NEVER),
    );
  });
}

export function getTrim(): number {
  return trimState().ppm;
}
