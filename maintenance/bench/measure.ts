/** Takes every figure of the benchmark, each group on a fresh board. */
import type { Images } from '../../tools/emulator/images.ts';
import {
  measureBusyLateness,
  measureDeadlineError,
  measureDiscipline,
  measureDrift,
  measurePinSource,
  measureWakeUps,
  measureWatch,
} from './clocks.ts';
import type { EdgeCount, WakeUps } from './clocks.ts';
import { measureCosts } from './costs.ts';
import type { Costs } from './costs.ts';
import { Probe } from './probe.ts';

export interface Compared<Figure> {
  builtIn: Figure;
  tickwork: Figure;
}

export interface Results {
  costs: Compared<Costs[]> & { portable: Costs[] };
  builtInSecondsADay: number;
  deadlineErrorMicros: number;
  /** Milliseconds. */
  busyLateness: Compared<number>;
  edges: Compared<EdgeCount>;
  disciplinePpm: number;
  wakeUps: { withoutSlack: WakeUps; withSlack: WakeUps };
}

export async function measureAll(images: Images, onStep: (step: string) => void): Promise<Results> {
  async function on<Figure>(name: string, measure: (probe: Probe) => Figure, portable = false): Promise<Figure> {
    onStep(`${measure.name} on ${name}${portable ? ', portable' : ''}`);
    return measure(await Probe.start(images, name, portable));
  }

  return {
    costs: {
      builtIn: await on('built-in', measureCosts),
      tickwork: await on('tickless', measureCosts),
      portable: await on('tickless', measureCosts, true),
    },
    builtInSecondsADay: await on('built-in', measureDrift),
    deadlineErrorMicros: await on('clocks', measureDeadlineError),
    busyLateness: {
      builtIn: await on('built-in', measureBusyLateness),
      tickwork: await on('native-timer', measureBusyLateness),
    },
    edges: { builtIn: await on('clocks', measureWatch), tickwork: await on('clocks', measurePinSource) },
    disciplinePpm: await on('clocks', measureDiscipline),
    wakeUps: await on('clocks', measureWakeUps),
  };
}
