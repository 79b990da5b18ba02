import { createWorkload, EPOCH } from './workload.ts';

const SLOTS = 24;
const ROUNDS = 10;
/** Operations that are not counted, in which the variables of the kernel and the workload get their first values. */
const WARM_UP = 700;

function fold(checksum, value) {
  return (((checksum << 5) ^ (checksum >>> 27) ^ value) + 1) | 0;
}

/** Runs the workload from just before 2^32 µs. After a warm-up, and after each round, it stops every timer and reports a checksum. */
export function runInRounds(createSubject, random, operations, onRound) {
  let checksum = 0;
  const record = (value) => void (checksum = fold(checksum, value));
  const subject = createSubject(() => record(-1));
  subject.stall(4294900000);
  subject.setDate(EPOCH);
  // The queue keeps the room that it has once needed.
  const warmUp = [];
  while (warmUp.length < SLOTS) warmUp.push(subject.at(EPOCH + 1000, () => undefined));
  while (warmUp.length) subject.cancel(warmUp.pop());

  const workload = createWorkload(subject, random, SLOTS, record);
  for (let round = 0; round <= ROUNDS; round++) {
    while (workload.operations() < WARM_UP + (round * operations) / ROUNDS) workload.step();
    workload.cancelAll();
    onRound(checksum);
  }
}
