/** How time and memory grow with the number of timers on the host. Exits with 1 if either grows faster than n log n. */
import { after, boot, cancel, restart, us } from '../../entries/index.ts';
import { createMockHal } from '../../entries/testing.ts';
import { markdownTable } from './table.ts';

const COUNTS = [10_000, 100_000];
const REPEATS = 60;

function bytesInUse(): number {
  // The second collection waits for the first one's typed arrays to be freed.
  gc!();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Starts `count` timers in a scattered order, restarts a third, cancels a third, and lets the rest expire. */
function measure(count: number): { millis: number; bytes: number } {
  const hal = createMockHal();
  const idle = (): void => undefined;
  boot(hal);
  const empty = bytesInUse();
  let begun = performance.now();
  const timers = Array.from({ length: count }, (_, index) => after(us(1 + ((index * 7919) % count) * 100), idle));
  const starting = performance.now() - begun;
  const bytes = bytesInUse() - empty;
  begun = performance.now();
  timers.forEach((timer, index) => (index % 3 === 0 && restart(timer)) || (index % 3 === 1 && cancel(timer)));
  hal.advance(count * 100);
  return { millis: starting + performance.now() - begun, bytes };
}

// The sizes take turns, so that a busy spell of the machine falls on both. The best run is the least disturbed.
const rounds = Array.from({ length: REPEATS }, () => COUNTS.map(measure));
const [small, large] = COUNTS.map((count, index) => {
  const runs = rounds.map((round) => round[index]).sort((one, other) => one.millis - other.millis);
  return { count, ...runs[0] };
});
const bound = (large.count * Math.log(large.count)) / (small.count * Math.log(small.count));
const growth = { time: large.millis / small.millis, memory: large.bytes / small.bytes };

const rows = [small, large].map(({ count, millis, bytes }) => [
  `${count}`,
  `${millis.toFixed(1)} ms`,
  `${Math.round(bytes / 1024)} KB`,
]);
console.log(
  markdownTable(['Timers', 'Time', 'Memory'], [...rows, ['Growth', growth.time.toFixed(1), growth.memory.toFixed(1)]]),
);
console.log(`\nn log n grows ${bound.toFixed(1)} times.`);
process.exitCode = growth.time > bound || growth.memory > bound ? 1 : 0;
