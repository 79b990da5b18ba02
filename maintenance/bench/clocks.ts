/** The measurements of timekeeping: drift, pre-emption, the pin source, calibration and slack. */
import { latenessOf, stampCalls } from './costs.ts';
import type { Probe } from './probe.ts';

const WAVE_PIN = 2;
const HOLD_PIN = 3;
const CRYSTAL_HZ = 32768;
/** The outside signals run this much faster than the board believes, so that following the board would show. */
const OFF_RATE = 1.01;

/** Seconds a day that a 60 Hz timer gains on the clock that it runs from, by its least lateness early and late in 20 s. */
export function measureDrift(probe: Probe): number {
  const [periodMs, count, window] = [1000 / 60, 1200, 120];
  stampCalls(probe, periodMs, count);
  const [first, last] = [0, count - window].map((from) =>
    Math.min(...latenessOf(probe, periodMs, from, from + window)),
  );
  return ((first - last) / 1000 / ((count - window) * periodMs)) * 86400;
}

/** How far, in microseconds, any deadline of a 60 Hz timer is from its exact time in 20 s. Stamps are too coarse for this. */
export function measureDeadlineError(probe: Probe): number {
  probe.ask('deadlines', 60);
  probe.runAsleep(20e6);
  return probe.ask('worstError');
}

/** The worst lateness in milliseconds of a 20 ms timer during a 500 ms busy loop. */
export function measureBusyLateness(probe: Probe): number {
  // The first start makes the queue grow, and the lateness is counted from before the call.
  probe.ask('startAndCancel', 1);
  return probe.ask('busy', 20, 500) / 1000;
}

/** Runs a crystal's wave except while the board holds it. Returns the probe's answer and the edges between its last two holds. */
function withHeldWave(probe: Probe, method: string): { answer: number; edges: number } {
  const { emulator } = probe;
  const startWave = (): ReturnType<typeof emulator.squareWave> =>
    emulator.squareWave({ pin: WAVE_PIN, hz: CRYSTAL_HZ * OFF_RATE });
  let wave = startWave();
  let edges = 0;
  const stopListening = emulator.onPinChange((pin, isHigh) => {
    if (pin !== HOLD_PIN) return;
    wave.stop();
    if (isHigh) edges = wave.risingEdges;
    else wave = startWave();
  });
  const answer = probe.ask(method, CRYSTAL_HZ);
  stopListening();
  wave.stop();
  return { answer, edges };
}

export interface EdgeCount {
  sent: number;
  counted: number;
}

/** For a pin source, `counted` is the uptime that passed, in edges. */
export function measurePinSource(probe: Probe): EdgeCount {
  const { answer, edges } = withHeldWave(probe, 'pinSource');
  return { sent: edges, counted: (answer * CRYSTAL_HZ) / 1e6 };
}

export function measureWatch(probe: Probe): EdgeCount {
  const { answer, edges } = withHeldWave(probe, 'watch');
  return { sent: edges, counted: answer };
}

/** The error in ppm that is left after a minute of a 1 Hz reference. */
export function measureDiscipline(probe: Probe): number {
  probe.ask('discipline', 1);
  const wave = probe.emulator.squareWave({ pin: WAVE_PIN, hz: OFF_RATE });
  probe.runAsleep(60e6 / OFF_RATE);
  wave.stop();
  return ((1 + probe.ask('trim') / 1e6) / OFF_RATE - 1) * 1e6;
}

export interface WakeUps {
  wakeUps: number;
  expiries: number;
}

/** Twenty timers of 1 to 5 s for a minute. Steps of the golden ratio give periods with no common factor. */
export function measureWakeUps(probe: Probe): { withoutSlack: WakeUps; withSlack: WakeUps } {
  const periods = Array.from({ length: 20 }, (_, index) => 1000 + 4000 * (((index + 1) * 0.6180339887) % 1));
  const run = (slack: number): WakeUps => {
    probe.ask('slack', periods, slack);
    probe.runAsleep(60e6);
    return probe.ask('wakeUps');
  };
  return { withoutSlack: run(0), withSlack: run(0.2) };
}
