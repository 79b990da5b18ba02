// Samples at 60 Hz, and reports every six hours by the clock: at 00:00, 06:00, 12:00 and 18:00 UTC.
import { at, every, hz, ms, timeOfDay } from 'tickwork';

const REPORT_EVERY_MS = 6 * 3600 * 1000;

let samples = 0;
let sum = 0;

every(
  hz(60),
  () => {
    samples++;
    sum += E.getTemperature();
  },
  { name: 'sample', first: ms(0) },
);

function scheduleReport(): void {
  const next = new Date((Math.floor(timeOfDay().getTime() / REPORT_EVERY_MS) + 1) * REPORT_EVERY_MS);
  at(next, () => report(next), { name: 'report' });
}

function report(due: Date): void {
  console.log(`${due.toISOString()}  ${samples} samples, mean ${(sum / samples).toFixed(1)} C`);
  samples = sum = 0;
  scheduleReport();
}

console.log('sampling at 60 Hz');
scheduleReport();
