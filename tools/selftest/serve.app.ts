import { uptime } from 'tickwork';
import { type CheckName, MEASURED, type Measurements } from './measurements.ts';

export type Probe<Name extends CheckName> = (done: (measurement: Measurements[Name]) => void) => void;

/** Lets the host start each probe, and read the kernel's clock, from the REPL. */
export function serve(probes: { [Name in CheckName]?: Probe<Name> }): void {
  // The saved program may have started the watchdog, which nothing can stop.
  setInterval(E.kickWatchdog, 50);
  global.selftest = {
    uptime,
    measure: (name: CheckName): void => probes[name]!((measurement) => print(MEASURED + JSON.stringify(measurement))),
  };
}
