/** Turns the ticks of a source into whole microseconds, carrying the fraction so that none is lost. */
export interface Divider {
  /** A tick is `whole + numerator / denominator` microseconds, in lowest terms. */
  readonly whole: number;
  readonly numerator: number;
  readonly denominator: number;
  /** The microseconds that `ticks` more ticks (by default one) add to the total. */
  advance(ticks?: number): number;
}

/** Products stay below this, where doubles and their quotients are still exact. */
const EXACT = 4e15;

/** @seldom */
function invalid(argument: string, value: unknown): Error {
  return new Error('tickwork: invalid ' + argument + ': ' + value);
}

/** Espruino's `%` loses precision beyond 32 bits. */
function remainder(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

/**
 * `hz` may have three decimals, and is at most 1 MHz. A positive `trimPpb` lengthens each tick by
 * that many parts per billion, for a source that runs slow.
 * @seldom
 */
export function createDivider(hz: number, trimPpb?: number): Divider {
  const trim = trimPpb === undefined ? 0 : trimPpb;
  // A tick is 10^6 / hz microseconds, which is 10^9 / millihertz.
  let denominator = Math.round(hz * 1000);
  if (typeof hz !== 'number' || !(denominator >= 1 && hz <= 1e6) || Math.abs(hz * 1000 - denominator) > 1e-6) {
    throw invalid('hz', hz);
  }
  if (Math.floor(trim) !== trim || !(Math.abs(trim) <= 5e8)) throw invalid('trimPpb', trim);

  const whole = Math.floor((1e9 + trim) / denominator);
  let numerator = remainder(1e9 + trim, denominator);
  let divisor = denominator;
  for (let rest = numerator, next: number; rest; divisor = rest, rest = next) next = remainder(divisor, rest);
  numerator /= divisor;
  denominator /= divisor;

  let carried = 0;
  return {
    whole,
    numerator,
    denominator,
    advance(ticks): number {
      let left = ticks === undefined ? 1 : ticks;
      if (Math.floor(left) !== left || !(left >= 0 && left < EXACT)) throw invalid('ticks', ticks);
      // Each full cycle of `denominator` ticks is a whole number of microseconds.
      const cycles = Math.floor(left / denominator);
      let elapsed = left * whole + cycles * numerator;
      for (left -= cycles * denominator; left;) {
        const batch = Math.min(left, Math.floor(EXACT / denominator));
        const extra = Math.floor((carried += batch * numerator) / denominator);
        carried -= extra * denominator;
        elapsed += extra;
        left -= batch;
      }
      return elapsed;
    },
  };
}
