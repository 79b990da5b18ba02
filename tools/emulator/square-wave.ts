import { UserError } from '../errors.ts';

/** Above this the chip would have fewer than 63 cycles for an edge. */
const HIGHEST_HZ = 1_000_000;

/** What a wave needs of an emulator. Times are microseconds. */
interface PinDriver {
  readonly now: number;
  at(time: number, action: () => void): void;
  setPin(pin: number, isHigh: boolean): void;
}

export interface SquareWaveOptions {
  /** The GPIO number: 2 for `D2`. */
  readonly pin: number;
  /** Whole cycles a second, each with a rising and a falling edge. May be fractional. */
  readonly hz: number;
  /** The emulated time of the first rising edge, in microseconds. By default, now. */
  readonly startAt?: number;
  /** How many cycles to make. By default there is no end. */
  readonly cycles?: number;
}

export interface SquareWave {
  readonly risingEdges: number;
  /** Makes no edge from an emulated time on, by default from now. The pin keeps its level. */
  stop(at?: number): void;
}

export function startSquareWave(emulator: PinDriver, options: SquareWaveOptions): SquareWave {
  const { pin, hz, startAt = emulator.now, cycles = Infinity } = options;
  if (!(hz > 0 && hz <= HIGHEST_HZ))
    throw new UserError(`A square wave needs a rate above 0 and up to 1 MHz, not ${hz} Hz.`);
  emulator.setPin(pin, false);
  let edges = 0;
  let stopAt = Infinity;
  const scheduleEdge = (): void => {
    // Each edge is placed from the start, so that rounding does not add up.
    const time = startAt + (edges * 500_000) / hz;
    if (edges >= cycles * 2) return;
    emulator.at(time, () => {
      if (time >= stopAt) return;
      emulator.setPin(pin, edges++ % 2 === 0);
      scheduleEdge();
    });
  };
  scheduleEdge();
  return {
    get risingEdges(): number {
      return Math.ceil(edges / 2);
    },
    stop(at = emulator.now): void {
      stopAt = at;
    },
  };
}
